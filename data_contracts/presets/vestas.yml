description: A Vestas controller's log
tables:
  events:
    headings: [TimeDetected, Remark]
    settings:
      state_changes: true
      aliases: {turbine: UnitTitle, started_at: TimeDetected, message: Remark}
      columns: {ended_at: null}  # TimeReset is when an alarm was cleared
      states:
        - {pattern: '^Run$', means: running}
        - {pattern: '^(Pause|Stop|Emergency)\s*[-+]?[\d.,]+\s*kW'}
        # No other row changes the state. One with a category names a stop that begins in the seconds around it.
        - {pattern: 'pressed on keyboard|service (key|mode)', means: information, category: scheduled_maintenance}
        - {pattern: '^(Pause|Stop) (over|by|from)|shadow', means: information, category: requested_shutdown}
        - {pattern: 'high wind|storm|\bice\b|icing|low (ambient )?temp.* amb', means: information, category: out_of_environmental_specification}
        - {pattern: 'grid|(high|low) voltage|frequency error', means: information, category: out_of_electrical_specification}
        - {pattern: 'outyaw|untwist|\btest\b', means: information, category: technical_standby}
        - pattern: >-
            error|fault|trip|fail|alarm|exc|leak|\b(hot|high|low|max|min|too|no)\b|over(load|speed|current|temp|heat)|feedback|circuit open|timeout|emergency
          means: information
          category: forced_outage
        - {means: information}
