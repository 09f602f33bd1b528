unit_tests:
  - name: where_logged_stops_overlap_the_graver_category_and_then_the_earlier_row_speak
    model: int_evidence
    given:
      - &january
        input: ref('int_months')
        rows: [{month: "2023-01-01", started_at: "2023-01-01", ended_at: "2023-02-01"}]
      - &categories {input: "ref('iec_categories')"}
      - &no_events {input: "ref('stg_events')", rows: []}
      - &no_silences {input: "ref('int_log_silences')", rows: []}
      - &no_idle_spans {input: "ref('int_idle_spans')", rows: []}
      - &no_alarms {input: "ref('int_named_stops')", rows: []}
      - &no_timers {input: "ref('int_timed_stops')", rows: []}
      - &no_reallocations {input: "ref('stg_reallocated_spans')", rows: []}
      - &no_scada_stops {input: "ref('int_scada_stops')", rows: []}
      - &no_scada {input: "ref('int_scada_coverage')", rows: []}
      - input: ref('stg_machines')
        rows: [{turbine: A, started_at: "1970-01-01", ended_at: "2100-01-01"}]
      - {input: "ref('int_log_coverage')", rows: [{turbine: A, started_at: "2023-01-01", ended_at: "2023-02-01"}]}
      - input: ref('int_logged_stops')
        format: csv
        rows: |
          turbine,row_id,started_at,ended_at,iec_category,has_stated_end
          A,1,2023-01-01,2023-01-06,scheduled_maintenance,true
          A,3,2023-01-02,2023-01-04,forced_outage,true
          A,2,2023-01-03,2023-01-05,forced_outage,true
    expect:
      format: csv
      rows: |
        started_at,has_logged_stop,log_row_id
        2023-01-01,true,1
        2023-01-02,true,3
        2023-01-03,true,3
        2023-01-04,true,2
        2023-01-05,true,1
        2023-01-06,false,

  - name: a_stop_is_cut_to_the_period_of_its_log_but_one_with_no_end_vouches_for_thirty_days
    model: int_evidence
    given:
      - *january
      - *categories
      - *no_events
      - *no_silences
      - *no_idle_spans
      - *no_alarms
      - *no_timers
      - *no_reallocations
      - *no_scada_stops
      - *no_scada
      - input: ref('stg_machines')
        rows:
          - {turbine: stated, started_at: "1970-01-01", ended_at: "2100-01-01"}
          - {turbine: endless, started_at: "1970-01-01", ended_at: "2100-01-01"}
      - input: ref('int_log_coverage')
        rows: [{turbine: stated, started_at: "2023-01-01", ended_at: "2023-01-10"}]
      - input: ref('int_logged_stops')
        rows:
          - {turbine: stated, started_at: "2023-01-01", ended_at: "2023-02-01", has_stated_end: true}
          - {turbine: endless, started_at: "2023-01-01", ended_at: "2023-02-01", has_stated_end: false}
    expect:
      format: csv
      rows: |
        turbine,started_at,has_logged_stop
        stated,2023-01-01,true
        stated,2023-01-10,false
        endless,2023-01-01,true
        endless,2023-01-31,false

  - name: only_readiness_or_sure_wind_show_a_stop_well_enough_to_speak_against_a_log
    model: int_evidence
    given:
      - *january
      - *categories
      - *no_events
      - *no_silences
      - *no_alarms
      - *no_timers
      - *no_reallocations
      - *no_scada
      - {input: "ref('int_log_coverage')", rows: []}
      - {input: "ref('int_logged_stops')", rows: []}
      - input: ref('stg_machines')
        rows: [{turbine: A, started_at: "2023-01-02", ended_at: "2100-01-01"}]
      - input: ref('int_scada_stops')
        rows:
          - {turbine: A, started_at: "2023-01-01", ended_at: "2023-01-03", evidence: ready_s}
          - {turbine: A, started_at: "2023-01-03", ended_at: "2023-02-01", evidence: inferred}
      - input: ref('int_idle_spans')
        rows:
          - {turbine: A, started_at: "2023-01-03", ended_at: "2023-01-04", is_sure: true}
          - {turbine: A, started_at: "2023-01-04", ended_at: "2023-02-01", is_sure: false}
    expect:
      format: csv
      rows: |
        started_at,scada_evidence,is_seen_stopped
        2023-01-02,ready_s,true
        2023-01-03,inferred,true
        2023-01-04,inferred,false

  - name: scada_decides_where_the_log_is_absent_or_blind_or_lacks_a_lasting_stop
    model: int_segments
    given:
      - *categories
      - input: ref('int_unlogged_stops')
        rows:
          - {turbine: lasting, started_at: "2023-01-01", ended_at: "2023-01-02", is_counted: true}
          - {turbine: brief, started_at: "2023-01-01", ended_at: "2023-01-02", is_counted: false}
      - input: ref('int_evidence')
        format: csv
        rows: |
          turbine,started_at,ended_at,is_logged,is_log_blind,has_logged_stop,has_scada,scada_evidence
          both,2023-01-01,2023-01-02,true,false,true,true,ready_s
          no log,2023-01-01,2023-01-02,false,false,false,true,ready_s
          blind log,2023-01-01,2023-01-02,true,true,false,true,inferred
          lasting,2023-01-01,2023-01-02,true,false,false,true,inferred
          brief,2023-01-01,2023-01-02,true,false,false,true,inferred
          no source,2023-01-01,2023-01-02,true,true,false,false,
    expect:
      rows:
        - {turbine: both, evidence: log}
        - {turbine: no log, evidence: ready_s}
        - {turbine: blind log, evidence: inferred}
        - {turbine: lasting, evidence: inferred}
        - {turbine: brief, evidence: null}

  - name: a_log_row_speaks_of_the_stop_that_it_overlaps_and_not_of_one_that_it_touches
    model: int_stop_alarms
    given:
      - {input: "ref('int_unlogged_stops')", rows: []}
      - {input: "ref('int_logged_stops')", rows: []}
      - input: ref('int_stops')
        rows: [{event_id: 1, turbine: A, started_at: "2023-01-02", ended_at: "2023-01-04"}]
      - input: ref('int_named_stops')
        format: csv
        rows: |
          turbine,row_id,started_at,ended_at,iec_category
          A,1,2023-01-01,2023-01-02,forced_outage
          A,2,2023-01-01,2023-01-03,forced_outage
          A,3,2023-01-03,2023-01-05,
          A,4,2023-01-04,2023-01-05,forced_outage
    expect:
      rows: [{event_id: 1, row_id: 2, is_fault: true}, {event_id: 1, row_id: 3, is_fault: false}]

  - name: a_month_runs_from_the_farms_own_midnight_across_the_clock_change
    model: int_months
    given:
      - {input: "ref('stg_settings')", rows: [{timezone: Europe/Berlin}]}
      - {input: "ref('int_scada_coverage')", rows: []}
      - {input: "ref('int_logged_stops')", rows: []}
      - {input: "ref('int_log_coverage')", rows: [{started_at: "2023-09-30 22:30", ended_at: "2023-10-31 23:30"}]}
    expect:
      rows:
        - {month: "2023-10-01", started_at: "2023-09-30 22:00", ended_at: "2023-10-31 23:00"}
        - {month: "2023-11-01", started_at: "2023-10-31 23:00", ended_at: "2023-11-30 23:00"}

  - name: observed_time_bridges_a_hole_of_a_day_and_no_longer
    model: int_observed_stretches
    given:
      - input: ref('int_segments')
        rows:
          - {turbine: A, started_at: "2023-01-01", ended_at: "2023-01-02", is_observed: true}
          - {turbine: A, started_at: "2023-01-03", ended_at: "2023-01-04", is_observed: true}
          - {turbine: A, started_at: "2023-01-04", ended_at: "2023-01-05 00:10", is_observed: false}
          - {turbine: A, started_at: "2023-01-05 00:10", ended_at: "2023-01-06", is_observed: true}
    expect:
      rows:
        - {started_at: "2023-01-01", ended_at: "2023-01-04"}
        - {started_at: "2023-01-05 00:10", ended_at: "2023-01-06"}

  - name: a_day_of_a_clock_change_has_its_true_length
    model: int_days
    given:
      - {input: "ref('stg_settings')", rows: [{timezone: Europe/Berlin}]}
      - {input: "ref('int_months')", rows: [{month: "2023-10-01"}]}
    expect:
      format: sql
      rows: |
        select
            date '2023-10-01' + n::integer as day, date '2023-10-01' as month,
            timestamp '2023-09-30 22:00' + to_days(n::integer) + to_hours((n > 28)::integer) as started_at,
            timestamp '2023-10-01 22:00' + to_days(n::integer) + to_hours((n >= 28)::integer) as ended_at
        from range(31) as days (n)
