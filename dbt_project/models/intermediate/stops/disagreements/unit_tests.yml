# Each turbine is a case. One that is missing from the expected rows is a near miss, which raises no doubt.
unit_tests:
  - name: production_in_a_logged_stop_overrules_the_log_from_then_on
    model: int_stop_doubts
    given:
      - {input: "ref('int_restart_rows')", rows: []}
      - input: ref('int_settled_stops')
        format: csv
        rows: |
          turbine,claimed_end,has_firm_end,ran_at,ran_h,resumed_at,is_beyond_question
          late end,2023-01-01 10:00,true,2023-01-01 04:00,5,,false
          test run,2023-01-01 10:00,true,2023-01-01 04:00,2,2023-01-01 06:00,false
          log has the last word,2023-01-01 10:00,true,2023-01-01 04:00,5,,true
          brief production,2023-01-01 10:00,true,,0.25,,false
          no firm end to contradict,2023-01-01 10:00,false,2023-01-01 04:00,5,,false
    expect:
      format: csv
      rows: |
        turbine,kind,started_at,ended_at,hours,overruled_h
        late end,production_in_stop,2023-01-01 04:00,2023-01-01 10:00,6,6
        test run,production_in_stop,2023-01-01 04:00,2023-01-01 06:00,2,2
        log has the last word,production_in_stop,2023-01-01 04:00,2023-01-01 10:00,5,0

  - name: with_the_last_word_a_stop_with_production_in_it_is_unsettled_as_a_whole
    model: int_stop_doubts
    given:
      - {input: "ref('int_restart_rows')", rows: []}
      - input: ref('int_settled_stops')
        format: csv
        rows: |
          started_at,claimed_end,ended_at,has_firm_end,ran_at,is_beyond_question
          2023-01-01,2023-01-03,2023-01-03,true,2023-01-02,true
    expect:
      rows:
        - {kind: production_in_stop, maybe_up_from: "2023-01-01", maybe_up_to: "2023-01-03"}

  - name: a_stop_with_no_end_is_a_doubt_unless_its_log_names_the_restart_rows
    model: int_stop_doubts
    given:
      - {input: "ref('int_restart_rows')", rows: []}
      - input: ref('int_settled_stops')
        format: csv
        rows: |
          turbine,started_at,stated_end,ended_at,ending,has_firm_end,usual_days
          power,2023-01-01,,2023-01-05,power,false,0
          learnt restart,2023-01-01,,2023-01-05,restart_row,false,0
          restart after usual days,2023-01-01,,2023-01-05,restart_row,false,1
          named restart,2023-01-01,,2023-01-05,restart_row,true,0
          has an end,2023-01-01,2023-01-05,2023-01-05,restart_row,false,0
    expect:
      format: csv
      rows: |
        turbine,kind,maybe_up_from
        power,missing_end,2023-01-01
        learnt restart,missing_end,
        restart after usual days,missing_end,2023-01-01

  - name: an_open_stop_is_in_doubt_after_two_days_that_nothing_confirms
    model: int_stop_doubts
    given:
      - {input: "ref('int_restart_rows')", rows: [{turbine: would log a restart}]}
      - input: ref('int_settled_stops')
        format: csv
        rows: |
          turbine,started_at,ended_at,ending,is_watched
          two days,2023-01-01,2023-01-03 00:00,open,false
          a minute less,2023-01-01,2023-01-02 23:59,open,false
          seen by SCADA,2023-01-01,2023-01-03 00:00,open,true
          would log a restart,2023-01-01,2023-01-03 00:00,open,false
    expect:
      rows:
        - {turbine: two days, kind: open_stop, maybe_up_from: "2023-01-01", maybe_up_to: "2023-01-03"}

  - name: a_lost_end_is_in_doubt_until_the_next_fault_and_no_longer_than_the_longest_stop
    model: int_stop_doubts
    given:
      - {input: "ref('int_restart_rows')", rows: []}
      - input: ref('int_settled_stops')
        format: csv
        rows: |
          turbine,started_at,stated_end,claimed_end,ended_at,ending,iec_category
          fails again,2023-01-01,,2023-03-01,2023-01-01,lost,forced_outage
          fails again,2023-01-03,2023-01-08,2023-01-08,2023-01-08,stated,forced_outage
          only serviced,2023-01-01,,2023-03-01,2023-01-01,lost,forced_outage
          only serviced,2023-01-03,2023-01-04,2023-01-04,2023-01-04,stated,scheduled_maintenance
          still open,2023-02-28,,2023-03-01,2023-03-01,open,forced_outage
    expect:
      format: csv
      rows: |
        turbine,kind,maybe_down_from,maybe_down_to
        fails again,lost_end,2023-01-01,2023-01-03
        only serviced,lost_end,2023-01-01,2023-01-06

  - name: an_end_that_moves_by_an_hour_or_more_is_a_doubt
    model: int_stop_doubts
    given:
      - {input: "ref('int_restart_rows')", rows: []}
      - input: ref('int_settled_stops')
        format: csv
        rows: |
          turbine,stated_end,ended_at,ending,has_firm_end
          later restart,2023-01-01 10:00,2023-01-01 11:00,restart_row,true
          earlier restart,2023-01-01 10:00,2023-01-01 07:00,restart_row,true
          outlasts the export,2023-01-03 10:00,2023-01-01 10:00,power,false
          a minute less,2023-01-01 10:00,2023-01-01 10:59,restart_row,true
    expect:
      format: csv
      rows: |
        turbine,kind,overruled_h
        later restart,moved_end,1
        earlier restart,moved_end,3
        outlasts the export,moved_end,48

  - name: a_stated_end_is_suspect_after_a_restart_row_or_two_usual_days
    model: int_stop_doubts
    given:
      - {input: "ref('int_restart_rows')", rows: []}
      - input: ref('int_settled_stops')
        format: csv
        rows: |
          turbine,started_at,ended_at,ending,restarted_at,usual_days,is_watched
          restart in it,2023-01-01,2023-01-05,stated,2023-01-04 23:00,0,false
          restart at its end,2023-01-01,2023-01-05,stated,2023-01-04 23:01,0,false
          two usual days,2023-01-01,2023-01-05,stated,,2,false
          one usual day,2023-01-01,2023-01-05,stated,,1,false
          seen by SCADA,2023-01-01,2023-01-05,stated,,2,true
    expect:
      format: csv
      rows: |
        turbine,kind,maybe_up_from,maybe_up_to
        restart in it,suspect_end,2023-01-04 23:00,2023-01-05
        two usual days,suspect_end,2023-01-01 00:00,2023-01-05

  - name: an_end_after_six_hours_of_calm_is_suspect_where_three_other_ends_were_late
    model: int_standing_doubts
    given:
      - {input: "ref('stg_settings')", rows: []}
      - {input: "ref('int_stop_signs')", rows: []}
      - {input: "ref('int_logged_stops')", rows: []}
      - input: ref('int_scada_coverage')
        rows:
          - {turbine: thrice late, started_at: "2023-01-01", ended_at: "2023-02-01"}
          - {turbine: twice late, started_at: "2023-01-01", ended_at: "2023-02-01"}
      - input: ref('int_scada_stops')
        rows:
          - {turbine: thrice late, started_at: "2023-01-10 00:00", ended_at: "2023-01-10 02:00"}
          - {turbine: thrice late, started_at: "2023-01-20 00:00", ended_at: "2023-01-20 02:10"}
      - input: ref('int_settled_stops')
        format: csv
        rows: |
          turbine,file,started_at,ended_at,ending,has_firm_end,ran_at
          thrice late,log,2023-01-01,2023-01-01 02:00,power,true,2023-01-01 02:00
          thrice late,log,2023-01-02,2023-01-02 02:00,power,true,2023-01-02 02:00
          thrice late,log,2023-01-03,2023-01-03 02:00,power,true,2023-01-03 02:00
          thrice late,log,2023-01-10,2023-01-10 08:00,stated,true,
          thrice late,log,2023-01-20,2023-01-20 08:00,stated,true,
          twice late,log,2023-01-01,2023-01-01 02:00,power,true,2023-01-01 02:00
          twice late,log,2023-01-02,2023-01-02 02:00,power,true,2023-01-02 02:00
          twice late,log,2023-01-10,2023-01-10 08:00,stated,true,
    expect:
      rows:
        - {turbine: thrice late, kind: suspect_end, started_at: "2023-01-10"}

  - name: a_turbine_may_be_ready_in_a_requested_stop_but_not_for_an_hour_of_a_fault
    model: int_standing_doubts
    given:
      - {input: "ref('stg_settings')", rows: [{lasting_stop_h: 1}]}
      - {input: "ref('int_scada_coverage')", rows: []}
      - {input: "ref('int_scada_stops')", rows: []}
      - {input: "ref('int_logged_stops')", rows: []}
      - input: ref('int_settled_stops')
        rows:
          - {row_id: 1, turbine: fault, ending: stated, iec_category: forced_outage}
          - {row_id: 2, turbine: no category, ending: open}
          - {row_id: 3, turbine: requested, ending: stated, iec_category: requested_shutdown}
          - {row_id: 4, turbine: briefly ready, ending: stated, iec_category: forced_outage}
      - input: ref('int_stop_signs')
        rows:
          - {row_id: 1, sign: ready, started_at: "2023-01-01 02:00", ended_at: "2023-01-01 03:00"}
          - {row_id: 2, sign: ready, started_at: "2023-01-01 02:00", ended_at: "2023-01-01 03:00"}
          - {row_id: 3, sign: ready, started_at: "2023-01-01 02:00", ended_at: "2023-01-01 03:00"}
          - {row_id: 4, sign: ready, started_at: "2023-01-01 02:00", ended_at: "2023-01-01 02:50"}
    expect:
      format: csv
      rows: |
        turbine,kind,maybe_up_from,maybe_up_to
        fault,ready_in_stop,2023-01-01 02:00,2023-01-01 03:00
        no category,ready_in_stop,2023-01-01 02:00,2023-01-01 03:00

  - name: a_service_state_is_a_doubt_only_if_it_outlasts_the_fault_before_it
    model: int_standing_doubts
    given:
      - {input: "ref('stg_settings')", rows: [{log_has_last_word: false}]}
      - {input: "ref('int_scada_coverage')", rows: []}
      - {input: "ref('int_scada_stops')", rows: []}
      - {input: "ref('int_stop_signs')", rows: []}
      - input: ref('int_settled_stops')
        rows:
          - {row_id: 1, line: 11, ended_at: "2023-01-01 02:00"}
          - {row_id: 2, line: 12, ended_at: "2023-01-01 08:00"}
          - {row_id: 3, line: 13, ended_at: "2023-01-01 08:00"}
          - {row_id: 4, line: 14, ended_at: "2023-01-01 08:00"}
      - input: ref('int_logged_stops')
        rows:
          - {turbine: runs on, ended_at: "2023-01-01 08:00", fault_row_id: 1, service_row_id: 2}
          - {turbine: within the fault, ended_at: "2023-01-01 08:00", fault_row_id: 3, service_row_id: 4}
    expect:
      rows:
        - {turbine: runs on, kind: fault_into_service, line: 12}

  - name: a_lasting_stop_that_the_log_lacks_overrules_it_only_where_it_is_counted
    model: int_gap_doubts
    given:
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600}]}
      - {input: "ref('int_logged_stops')", rows: []}
      - {input: "ref('int_stop_signs')", rows: []}
      - {input: "ref('int_settled_stops')", rows: []}
      - {input: "ref('int_log_silences')", rows: []}
      - input: ref('int_unlogged_stops')
        format: csv
        rows: |
          turbine,started_at,ended_at,idle_to,seen_h,is_lasting,is_frozen,is_counted
          into a calm,2023-01-01,2023-01-01 04:00,2023-01-01 07:00,4,true,false,true
          log has the last word,2023-01-01,2023-01-01 04:00,2023-01-01 04:00,4,true,false,false
          dead logger,2023-01-01,2023-01-01 04:00,2023-01-01 04:00,4,true,true,false
          brief,2023-01-01,2023-01-01 00:30,2023-01-01 00:30,0.5,false,false,false
    expect:
      format: csv
      rows: |
        turbine,kind,overruled_h,maybe_down_to
        into a calm,unlogged_stop,4,2023-01-01 07:00
        log has the last word,unlogged_stop,0,2023-01-01 04:00
        dead logger,frozen_scada,0,2023-01-01 04:00

  - name: brief_disagreements_are_a_doubt_once_they_add_up_to_two_hours_in_a_month
    model: int_gap_doubts
    given:
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600}]}
      - {input: "ref('int_log_silences')", rows: []}
      - input: ref('int_logged_stops')
        rows: [{turbine: run-up, started_at: "2023-01-01 20:00", ended_at: "2023-01-01 23:55"}]
      - {input: "ref('int_settled_stops')", rows: [{row_id: 1, ended_at: "2023-01-04"}]}
      - input: ref('int_stop_signs')
        rows: [{row_id: 1, turbine: both ways, sign: running, started_at: "2023-01-03", ended_at: "2023-01-03 00:30"}]
      - input: ref('int_unlogged_stops')
        format: csv
        rows: |
          turbine,started_at,ended_at,seen_h,is_lasting
          both ways,2023-01-01,2023-01-01 01:30,1.5,false
          two months,2023-01-31,2023-01-31 01:30,1.5,false
          two months,2023-02-01,2023-02-01 00:30,0.5,false
          run-up,2023-01-05,2023-01-05 01:30,1.5,false
          run-up,2023-01-02,2023-01-02 00:30,0.5,false
    expect:
      format: csv
      rows: |
        turbine,kind,hours,maybe_down_from,maybe_up_from
        both ways,brief_disagreements,1.5,2023-01-01,
        both ways,brief_disagreements,0.5,,2023-01-03

  - name: a_silent_log_may_hide_a_stop_only_if_it_would_usually_have_written
    model: int_gap_doubts
    given:
      - {input: "ref('int_slot_grid')", rows: []}
      - {input: "ref('int_unlogged_stops')", rows: []}
      - {input: "ref('int_logged_stops')", rows: []}
      - {input: "ref('int_stop_signs')", rows: []}
      - {input: "ref('int_settled_stops')", rows: []}
      - input: ref('int_log_silences')
        format: csv
        rows: |
          turbine,started_at,ended_at,is_unusual,is_before_first_entry
          busy log,2023-01-01,2023-02-10,true,false
          sparse log,2023-01-01,2023-02-10,false,false
    expect:
      format: csv
      rows: |
        turbine,kind,maybe_down_from
        busy log,silent_log,2023-01-01
        sparse log,silent_log,

  - name: only_silence_before_the_first_entry_overrules_the_period_of_a_log
    model: int_gap_doubts
    given:
      - {input: "ref('int_slot_grid')", rows: []}
      - {input: "ref('int_unlogged_stops')", rows: []}
      - {input: "ref('int_logged_stops')", rows: []}
      - {input: "ref('int_stop_signs')", rows: []}
      - {input: "ref('int_settled_stops')", rows: []}
      - input: ref('int_log_silences')
        format: csv
        rows: |
          turbine,started_at,ended_at,is_unusual,is_before_first_entry
          before,2023-01-01,2023-02-10,true,true
          between,2023-01-01,2023-02-10,true,false
    expect:
      format: csv
      rows: |
        turbine,kind,overruled_h,maybe_down_from
        before,late_first_entry,960,
        between,silent_log,0,2023-01-01

  - name: the_longest_calms_may_hide_half_as_many_hours_as_power_found
    model: int_hidden_doubts
    given:
      - {input: "ref('int_segments')", rows: []}
      - {input: "ref('int_scada_coverage')", rows: []}
      - {input: "ref('int_evidence')", rows: []}
      - input: ref('int_unlogged_stops')
        format: csv
        rows: |
          turbine,started_at,ended_at,is_lasting,is_frozen,is_inferred
          by power,2023-01-01,2023-01-01 08:00,true,false,true
          by readiness,2023-01-01,2023-01-01 08:00,true,false,false
          frozen,2023-01-01,2023-01-01 08:00,true,true,true
      - input: ref('int_scada_marks')
        format: csv
        rows: |
          turbine,started_at,ended_at,is_idle
          by power,2023-01-01,2023-01-01 08:00,true
          by power,2023-01-02,2023-01-02 01:00,true
          by power,2023-01-03,2023-01-03 02:00,true
          by power,2023-01-04,2023-01-04 03:00,true
          by readiness,2023-01-04,2023-01-04 03:00,true
          frozen,2023-01-04,2023-01-04 03:00,true
    expect:
      rows:
        - {turbine: by power, kind: hidden_stops, started_at: "2023-01-04", ended_at: "2023-01-04 03:00"}
        - {turbine: by power, kind: hidden_stops, started_at: "2023-01-03", ended_at: "2023-01-03 01:00"}

  # Stops fill 1 of the 10 days with SCADA, so they may fill 1 of the 10 without.
  - name: a_short_gap_in_scada_may_hide_a_stop_and_a_long_one_its_share_of_stops
    model: int_hidden_doubts
    given:
      - {input: "ref('int_scada_marks')", rows: []}
      - input: ref('int_unlogged_stops')
        rows: [{turbine: A, started_at: "2023-01-01", ended_at: "2023-01-02", is_lasting: true, is_frozen: false}]
      - input: ref('int_evidence')
        rows: [{started_at: "2023-01-01", ended_at: "2023-01-11", is_logged: true, has_scada: true}]
      - input: ref('int_scada_coverage')
        format: csv
        rows: |
          turbine,started_at,ended_at
          A,2023-01-01,2023-01-03
          A,2023-01-10,2023-01-11
          A,2023-01-21,2023-01-28
      - input: ref('int_segments')
        format: csv
        rows: |
          turbine,started_at,ended_at,is_observed,has_scada
          A,2023-01-03,2023-01-10,true,false
          A,2023-01-11,2023-01-21,true,false
          A,2023-01-21,2023-01-28,true,true
    expect:
      rows:
        - {kind: hidden_stops, started_at: "2023-01-03", ended_at: "2023-01-10"}
        - {kind: hidden_stops, started_at: "2023-01-11", ended_at: "2023-01-12"}

  # A reading of six hours stands for two blocks.
  - name: twelve_windy_hours_with_no_power_and_no_stop_are_a_doubt
    model: int_idle_doubts
    given:
      - {input: "ref('stg_settings')", rows: [{stop_wind_ms: 5}]}
      - {input: "ref('int_scada_stops')", rows: []}
      - input: ref('int_logged_stops')
        rows: [{turbine: stopped, started_at: "2023-01-01 06:00", ended_at: "2023-01-01 12:00"}]
      - input: ref('stg_turbines')
        rows:
          - {turbine: idle, rated_power_kw: 2000}
          - {turbine: two nights, rated_power_kw: 2000}
          - {turbine: storm, rated_power_kw: 2000}
          - {turbine: stopped, rated_power_kw: 2000}
      - input: ref('stg_scada_blocks')
        format: csv
        rows: |
          turbine,block,first_at,last_at,interval_s,most_power_kw,least_wind_speed_ms,most_wind_speed_ms,shows_downtime
          idle,0,2023-01-01 00:00,2023-01-01 00:00,21600,0,5,9,true
          idle,2,2023-01-01 06:00,2023-01-01 06:00,21600,0,4,9,true
          idle,4,2023-01-01 12:00,2023-01-01 12:00,21600,0,5,9,true
          two nights,0,2023-01-01 00:00,2023-01-01 00:00,21600,0,5,9,true
          two nights,4,2023-01-01 12:00,2023-01-01 12:00,21600,900,5,9,true
          two nights,8,2023-01-02 00:00,2023-01-02 00:00,21600,0,5,9,true
          storm,0,2023-01-01 00:00,2023-01-01 00:00,21600,0,5,9,true
          storm,2,2023-01-01 06:00,2023-01-01 06:00,21600,0,9,20,true
          stopped,0,2023-01-01 00:00,2023-01-01 00:00,21600,0,5,9,true
          stopped,2,2023-01-01 06:00,2023-01-01 06:00,21600,0,5,9,true
    expect:
      format: csv
      rows: |
        turbine,kind,maybe_down_from,maybe_down_to
        idle,idle_while_ready,2023-01-01 00:00,2023-01-01 06:00
        idle,idle_while_ready,2023-01-01 12:00,2023-01-01 18:00

  - name: while_the_clocks_differ_every_disagreement_is_part_of_that_one_doubt
    model: int_disagreements
    given:
      - input: ref('stg_machines')
        rows:
          - {turbine: A, started_at: "1970-01-01", ended_at: "2100-01-01"}
          - {turbine: New, started_at: "2023-06-01", ended_at: "2100-01-01"}
      - {input: "ref('int_unconfirmed_doubts')", rows: []}
      - {input: "ref('int_standing_doubts')", rows: []}
      - {input: "ref('int_gap_doubts')", rows: []}
      - {input: "ref('int_hidden_doubts')", rows: []}
      - {input: "ref('int_idle_doubts')", rows: []}
      - input: ref('int_offset_spans')
        rows: [{offset_id: 1, turbine: A, started_at: "2023-01-01", ended_at: "2023-04-01", is_shared: true}]
      - input: ref('int_stop_doubts')
        format: csv
        rows: |
          turbine,kind,started_at,ended_at,offset_id
          A,production_in_stop,2023-02-01,2023-02-01 02:00,1
          A,production_in_stop,2023-05-01,2023-05-01 03:00,
          New,production_in_stop,2023-05-01,2023-05-01 04:00,
    expect:
      format: csv
      rows: |
        doubt_id,kind,named_turbine,hours
        1,clock_offset,,0
        1,clock_offset,,2
        2,production_in_stop,A,3

  - name: a_stop_inferred_from_stuck_readings_is_unconfirmed_until_a_log_or_the_site_speaks_of_it
    model: int_unconfirmed_doubts
    given:
      - input: ref('int_scada_stops')
        rows:
          - {turbine: stuck, started_at: "2023-01-01", ended_at: "2023-01-05", is_frozen: true}
          - {turbine: alive, started_at: "2023-01-01", ended_at: "2023-01-05", is_frozen: false}
      - input: ref('int_segments')
        format: csv
        rows: |
          turbine,started_at,ended_at,evidence,reallocated_to
          stuck,2023-01-01,2023-01-02,inferred,
          stuck,2023-01-02,2023-01-03,log,
          stuck,2023-01-03,2023-01-04,inferred,forced_outage
          stuck,2023-01-04,2023-01-05,inferred,
          stuck,2023-01-08,2023-01-09,inferred,
          alive,2023-01-01,2023-01-05,inferred,
    expect:
      format: csv
      rows: |
        turbine,kind,shared_by,maybe_up_from,maybe_up_to
        stuck,unconfirmed_stop,2023-01-01 00:00:00,2023-01-01,2023-01-02
        stuck,unconfirmed_stop,2023-01-01 00:00:00,2023-01-04,2023-01-05
