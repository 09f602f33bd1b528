unit_tests:
  - name: a_shared_log_covers_a_turbine_that_had_no_stop_that_month
    model: int_log_coverage
    given:
      - {input: "ref('stg_events')", rows: []}
      - input: ref('stg_turbines')
        rows: [{turbine: A}, {turbine: B}, {turbine: C}, {turbine: Never named}]
      - input: ref('stg_log_files')
        rows:
          - {source_no: 0, turbine: A, started_at: "2023-01-01", ended_at: "2023-02-01", is_shared: true}
          - {source_no: 0, turbine: B, started_at: "2023-01-01", ended_at: "2023-02-01", is_shared: true}
          - {source_no: 0, turbine: A, started_at: "2023-02-01", ended_at: "2023-03-01", is_shared: true}
          - {source_no: 0, turbine: C, started_at: "2023-02-01", ended_at: "2023-03-01", is_shared: true}
    expect:
      rows:
        - {turbine: A, started_at: "2023-01-01", ended_at: "2023-03-01"}
        - {turbine: B, started_at: "2023-01-01", ended_at: "2023-03-01"}
        - {turbine: C, started_at: "2023-01-01", ended_at: "2023-03-01"}

  # Of six stops, "Heater on" follows only two within the hour, and "System OK" also falls inside one.
  - name: a_row_is_a_restart_if_it_follows_half_of_all_stops_and_falls_inside_none
    model: int_restart_rows
    given:
      - {input: "ref('int_data_ends')", rows: [{turbine: A, log_ended_at: "2023-04-11"}]}
      - {input: "ref('int_log_coverage')", rows: [{turbine: A, started_at: "2023-01-01", ended_at: "2023-04-11"}]}
      - input: ref('stg_events')
        format: csv
        rows: |
          turbine,started_at,ended_at,is_stop,message
          A,2023-01-01 00:00,2023-01-01 01:00,true,Trip
          A,2023-01-01 01:01,,false,Mains connection
          A,2023-01-01 01:02,,false,System OK
          A,2023-01-01 01:03,,false,Heater on
          A,2023-01-02 00:00,2023-01-02 01:00,true,Trip
          A,2023-01-02 01:01,,false,Mains connection
          A,2023-01-02 01:02,,false,System OK
          A,2023-01-02 01:03,,false,Heater on
          A,2023-01-03 00:00,2023-01-03 01:00,true,Trip
          A,2023-01-03 02:00,,false,Mains connection
          A,2023-01-03 01:02,,false,System OK
          A,2023-01-03 02:01,,false,Heater on
          A,2023-01-04 00:00,2023-01-04 01:00,true,Trip
          A,2023-01-05 00:00,2023-01-05 01:00,true,Trip
          A,2023-01-06 00:00,2023-01-06 01:00,true,Trip
          A,2023-01-06 00:30,,false,System OK
    expect:
      rows:
        - {restarted_at: "2023-01-01 01:01"}
        - {restarted_at: "2023-01-02 01:01"}
        - {restarted_at: "2023-01-03 02:00"}

  - name: a_named_restart_row_ends_a_stop_whether_its_stated_end_is_earlier_or_later
    model: int_claimed_stops
    given:
      - {input: "ref('stg_settings')", rows: [{log_has_last_word: false}]}
      - {input: "ref('stg_events')", rows: [{turbine: A, is_restart: true}]}
      - {input: "ref('int_data_ends')", rows: [{turbine: A, log_ended_at: "2023-02-01", data_ended_at: "2023-02-01"}]}
      - input: ref('int_restart_rows')
        rows: [{turbine: A, restarted_at: "2023-01-01"}, {turbine: A, restarted_at: "2023-01-05"}]
      - input: ref('int_stop_rows')
        format: csv
        rows: |
          row_id,turbine,started_at,ended_at,is_restart,is_from_states
          1,A,2023-01-01,2023-01-02,false,false
          2,A,2023-01-01,2023-01-09,false,false
    expect:
      rows:
        - {row_id: 1, ending: restart_row, ended_at: "2023-01-05"}
        - {row_id: 2, ending: restart_row, ended_at: "2023-01-05"}

  - name: a_learnt_restart_row_ends_only_a_stop_that_has_no_credible_end
    model: int_claimed_stops
    given:
      - {input: "ref('stg_settings')", rows: [{log_has_last_word: false}]}
      - {input: "ref('stg_events')", rows: []}
      - {input: "ref('int_data_ends')", rows: [{turbine: A, log_ended_at: "2023-02-01", data_ended_at: "2023-02-01"}]}
      - {input: "ref('int_restart_rows')", rows: [{turbine: A, restarted_at: "2023-01-05"}]}
      - input: ref('int_stop_rows')
        rows:
          - {row_id: 1, turbine: A, started_at: "2023-01-01", ended_at: "2023-01-09"}
          - {row_id: 2, turbine: A, started_at: "2023-01-01"}
          - {row_id: 3, turbine: A, started_at: "2023-01-01", ended_at: "2023-06-01"}
          - {row_id: 4, turbine: A, started_at: "2023-01-20"}
    expect:
      rows:
        - {row_id: 1, ending: stated, ended_at: "2023-01-09"}
        - {row_id: 2, ending: restart_row, ended_at: "2023-01-05"}
        - {row_id: 3, ending: restart_row, ended_at: "2023-01-05"}
        - {row_id: 4, ending: open, ended_at: "2023-02-01"}

  - name: readiness_alone_is_no_production
    model: int_running_spans
    given:
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600, origin_s: 0}]}
      - {input: "ref('int_scada_stops')", rows: []}
      - {input: "ref('int_claimed_stops')", rows: [{turbine: A, started_at: "1970-01-01", ended_at: "1970-01-02"}]}
      - input: ref('int_slots')
        format: csv
        rows: |
          turbine,slot,power_share,is_ready
          A,0,0.5,
          A,1,0.5,
          A,5,0.01,true
          A,6,0.01,
    expect:
      rows:
        - {sign: running, started_at: "1970-01-01 00:00", ended_at: "1970-01-01 00:20"}
        - {sign: ready, started_at: "1970-01-01 00:50", ended_at: "1970-01-01 01:00"}

  - name: it_takes_lasting_production_to_overrule_a_stated_end_but_any_power_ends_an_open_stop
    model: int_witnessed_stops
    given:
      - {input: "ref('stg_settings')", rows: [{lasting_production_h: 0.5}]}
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600}]}
      - {input: "ref('int_offset_spans')", rows: []}
      - input: ref('int_claimed_stops')
        format: csv
        rows: |
          row_id,turbine,started_at,ended_at,ending,outlasts_export,awaits_restart
          1,lasting,2023-01-01,2023-01-02,stated,false,false
          2,brief,2023-01-01,2023-01-02,stated,false,false
          3,open,2023-01-01,2023-01-02,open,false,false
          4,ready,2023-01-01,2023-01-02,stated,false,false
          5,test run,2023-01-01,2023-01-02,stated,false,false
      - input: ref('int_stop_signs')
        format: csv
        rows: |
          row_id,sign,ran_from,started_at,ended_at
          1,running,2023-01-01 06:00,2023-01-01 06:00,2023-01-01 06:30
          2,running,2023-01-01 06:00,2023-01-01 06:00,2023-01-01 06:20
          3,running,2023-01-01 06:00,2023-01-01 06:00,2023-01-01 06:10
          4,ready,2023-01-01 06:00,2023-01-01 06:00,2023-01-01 12:00
          5,running,2023-01-01 06:00,2023-01-01 06:00,2023-01-01 06:30
      - input: ref('int_running_spans')
        rows:
          - {turbine: test run, sign: running, started_at: "2023-01-02 00:20"}
          - {turbine: lasting, sign: running, started_at: "2023-01-02 00:30"}
    expect:
      format: csv
      rows: |
        turbine,ran_at,resumed_at
        test run,2023-01-01 06:00,2023-01-01 06:30
        lasting,2023-01-01 06:00,
        brief,,
        open,2023-01-01 06:00,
        ready,,

  - name: production_ends_a_stop_unless_the_clocks_differ_and_two_usual_weeks_mean_a_lost_end
    model: int_settled_stops
    given:
      - {input: "ref('stg_settings')", rows: [{log_has_last_word: false}]}
      - input: ref('int_stop_patterns')
        rows:
          - {row_id: 3, usual_days: 14, is_watched: false}
          - {row_id: 4, usual_days: 13, is_watched: false}
          - {row_id: 5, usual_days: 14, is_watched: true}
          - {row_id: 6, usual_days: 14, is_watched: false}
      - input: ref('int_witnessed_stops')
        format: csv
        rows: |
          row_id,turbine,started_at,stated_end,ended_at,ending,has_firm_end,ran_at,offset_id
          1,production,2023-01-01,2023-02-01,2023-02-01,stated,true,2023-01-02,
          2,other clock,2023-01-01,2023-02-01,2023-02-01,stated,true,2023-01-02,1
          3,two weeks,2023-01-01,,2023-02-01,open,false,,
          4,a day less,2023-01-01,,2023-02-01,open,false,,
          5,seen by SCADA,2023-01-01,,2023-02-01,open,false,,
          6,has an end,2023-01-01,2023-02-01,2023-02-01,stated,true,,
    expect:
      format: csv
      rows: |
        turbine,ending,ended_at
        production,power,2023-01-02
        other clock,stated,2023-02-01
        two weeks,lost,2023-01-01
        a day less,open,2023-02-01
        seen by SCADA,open,2023-02-01
        has an end,stated,2023-02-01

  - name: with_the_last_word_a_stated_end_stands_but_power_still_ends_a_stop_that_has_none
    model: int_settled_stops
    given:
      - {input: "ref('stg_settings')", rows: [{log_has_last_word: true}]}
      - {input: "ref('int_stop_patterns')", rows: []}
      - input: ref('int_witnessed_stops')
        rows:
          - {row_id: 1, stated_end: "2023-02-01", ending: stated, has_firm_end: true, ran_at: "2023-01-02"}
          - {row_id: 2, ending: open, has_firm_end: false, ran_at: "2023-01-02"}
    expect:
      rows:
        - {row_id: 1, ending: stated, ended_at: "2023-02-01"}
        - {row_id: 2, ending: power, ended_at: "2023-01-02"}

  - name: a_stop_that_the_log_lacks_counts_after_a_sure_hour_and_a_row_for_half_of_it_lends_its_category
    model: int_unlogged_stops
    given:
      - {input: "ref('stg_settings')", rows: [{lasting_stop_h: 1, log_has_last_word: false}]}
      - {input: "ref('int_claimed_stops')", rows: []}
      - input: ref('int_offset_spans')
        rows: [{offset_id: 1, turbine: other clock, started_at: "2023-01-01", ended_at: "2023-04-01"}]
      - input: ref('int_scada_stops')
        rows: [{turbine: frozen, started_at: "2023-01-01", ended_at: "2023-01-02", evidence: inferred, is_frozen: true}]
      - input: ref('stg_events')
        rows:
          - {turbine: curtailed, started_at: "2023-01-01", ended_at: "2023-01-01 00:30", message: Curtailment}
          - {turbine: an hour, started_at: "2023-01-01", ended_at: "2023-01-01 00:29", message: Curtailment}
      - input: ref('int_evidence')
        format: csv
        rows: |
          turbine,started_at,ended_at,is_logged,is_log_blind,has_logged_stop,scada_evidence,is_seen_stopped
          curtailed,2023-01-01 00:00,2023-01-01 01:00,true,false,false,inferred,true
          an hour,2023-01-01 00:00,2023-01-01 01:00,true,false,false,inferred,true
          mostly calm,2023-01-01 00:00,2023-01-01 00:20,true,false,false,inferred,true
          mostly calm,2023-01-01 00:20,2023-01-01 05:00,true,false,false,inferred,false
          mostly calm,2023-01-01 05:00,2023-01-01 05:30,true,false,false,inferred,true
          frozen,2023-01-01 00:00,2023-01-01 01:00,true,false,false,inferred,true
          other clock,2023-01-01 00:00,2023-01-01 01:00,true,false,false,inferred,true
          logged,2023-01-01 00:00,2023-01-01 01:00,true,false,true,inferred,true
    expect:
      format: csv
      rows: |
        turbine,is_lasting,is_counted,iec_category
        curtailed,true,true,requested_shutdown
        an hour,true,true,
        mostly calm,false,false,
        frozen,true,false,
        other clock,true,false,

  - name: with_the_last_word_a_log_gains_no_stop_from_scada
    model: int_unlogged_stops
    given:
      - {input: "ref('stg_settings')", rows: [{lasting_stop_h: 1, log_has_last_word: true}]}
      - {input: "ref('int_claimed_stops')", rows: []}
      - {input: "ref('int_offset_spans')", rows: []}
      - {input: "ref('int_scada_stops')", rows: []}
      - {input: "ref('stg_events')", rows: []}
      - input: ref('int_evidence')
        format: csv
        rows: |
          turbine,started_at,ended_at,is_logged,is_log_blind,has_logged_stop,scada_evidence,is_seen_stopped
          A,2023-01-01,2023-01-02,true,false,false,ready_s,true
    expect:
      rows: [{is_lasting: true, is_counted: false}]

  - name: a_service_state_takes_the_category_of_a_fault_that_runs_on_into_it
    model: int_logged_stops
    given:
      - {input: "ref('stg_settings')", rows: [{log_has_last_word: false}]}
      - input: ref('int_settled_stops')
        format: csv
        rows: |
          row_id,turbine,started_at,ended_at,iec_category
          1,runs on,2023-01-01,2023-01-02,forced_outage
          2,runs on,2023-01-02,2023-01-04,scheduled_maintenance
          3,restarts,2023-01-01,2023-01-02,forced_outage
          4,restarts,2023-01-03,2023-01-04,scheduled_maintenance
          5,same second,2023-01-01,2023-01-02,forced_outage
          6,same second,2023-01-01,2023-01-04,scheduled_maintenance
    expect:
      format: csv
      rows: |
        turbine,ended_at,iec_category,fault_row_id
        runs on,2023-01-04,forced_outage,1
        runs on,2023-01-02,forced_outage,
        restarts,2023-01-02,forced_outage,
        restarts,2023-01-04,scheduled_maintenance,
        same second,2023-01-02,forced_outage,
        same second,2023-01-04,scheduled_maintenance,

  - name: with_the_last_word_a_service_state_keeps_its_category_after_a_fault
    model: int_logged_stops
    given:
      - {input: "ref('stg_settings')", rows: [{log_has_last_word: true}]}
      - input: ref('int_settled_stops')
        format: csv
        rows: |
          row_id,turbine,started_at,ended_at,iec_category
          1,A,2023-01-01,2023-01-02,forced_outage
          2,A,2023-01-02,2023-01-04,scheduled_maintenance
    expect:
      rows:
        - {iec_category: scheduled_maintenance, fault_row_id: 1}
        - {iec_category: forced_outage, fault_row_id: null}

  # Days count from 1 January, and each log covers 100. One turbine writes daily, so the whole log is never silent.
  - name: a_silence_counts_after_thirty_days_and_leads_only_a_log_that_then_writes_on_most_days
    model: int_log_silences
    given:
      - {input: "ref('int_logged_stops')", rows: []}
      - {input: "ref('int_scada_coverage')", rows: []}
      - input: ref('stg_machines')
        format: sql
        rows: |
          select
              unnest(['31 days', '30 days', 'sparse', 'new', 'new and quiet']) as turbine,
              timestamp '1970-01-01' as started_at, timestamp '2100-01-01' as ended_at
      - input: ref('int_log_coverage')
        format: sql
        rows: |
          select
              unnest(['31 days', '30 days', 'sparse', 'new', 'new and quiet']) as turbine,
              timestamp '2023-01-01' as started_at, timestamp '2023-04-11' as ended_at
      - input: ref('stg_events')
        format: sql
        rows: |
          select turbine, timestamp '2023-01-01' + to_days(cast(unnest(days) as integer)) as started_at
          from (values
              ('daily', range(100)), ('31 days', [0] || range(31, 100)), ('30 days', [0] || range(30, 100)),
              ('sparse', [0, 50, 99]), ('new', range(59, 100)), ('new and quiet', range(59, 100, 3))
          ) as turbines (turbine, days)
    expect:
      format: csv
      rows: |
        turbine,started_at,ended_at,is_before_first_entry
        31 days,2023-01-01,2023-02-01,false
        new,2023-01-01,2023-03-01,true
        new and quiet,2023-01-01,2023-03-01,false
