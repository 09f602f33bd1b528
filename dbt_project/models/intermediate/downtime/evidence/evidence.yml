models:
  - name: int_data_ends
    description: Where each turbine's log, SCADA and data end.
  - name: int_offset_spans
    description: The time in which a turbine's SCADA is on another clock than its log.
  - name: int_on_site_rows
    description: The log entries whose code says that someone was on site.
  - name: int_restart_rows
    description: The log entries which say that a turbine runs again, named in the settings or learnt from the log.
  - name: int_stop_rows
    description: The log's stops, those of a log of states with the cause that was logged beside them.
  - name: int_named_stops
    description: The stops in SCADA that an alarm names, from a log that shows no downtime of its own.
  - name: int_claimed_stops
    description: Each logged stop, for as long as the log alone would have it.
  - name: int_running_spans
    description: Where SCADA shows a turbine running, or is frozen, in and beside its logged stops.
  - name: int_stop_signs
    description: The signs of running inside each logged stop.
  - name: int_witnessed_stops
    description: Each logged stop with what SCADA says of it.
  - name: int_stop_patterns
    description: Whether the log goes on as usual during each long stop.
  - name: int_settled_stops
    description: Each logged stop with the end that the evidence gives it.
    data_tests:
      - has_grain: {name: each_logged_stop_is_settled_once, arguments: {columns: [row_id]}}
  - name: int_log_silences
    description: The long silences of a log that nothing explains.
  - name: int_evidence
    description: What each source says of each stretch of a turbine's time.
  - name: int_unlogged_stops
    description: The stops that SCADA shows and the log lacks.
