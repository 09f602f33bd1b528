unit_tests:
  - name: an_order_is_a_doubt_if_it_spans_several_stops
    model: int_work_doubts
    given:
      - {input: "ref('int_stop_tasks')", rows: []}
      - {input: "ref('int_explained_stops')", rows: []}
      - {input: "ref('int_stops')", rows: [{event_id: 1, turbine: two stops}, {event_id: 2, turbine: one stop}]}
      - input: ref('int_stop_visits')
        rows: [{visit_id: 1, event_id: 1, stops_spanned: 2}, {visit_id: 2, event_id: 2, stops_spanned: 1}]
      - {input: "ref('int_visit_tasks')", rows: [{visit_id: 1, task_id: 1}, {visit_id: 2, task_id: 2}]}
      - {input: "ref('stg_work_orders')", rows: [{task_id: 1, line: 11}, {task_id: 2, line: 12}]}
    expect:
      rows:
        - {turbine: two stops, kind: order_spans_stops, line: 11}

  - name: scheduled_work_in_a_repair_is_a_doubt_but_a_repair_in_a_service_is_not
    model: int_work_doubts
    given:
      - {input: "ref('int_stop_visits')", rows: []}
      - {input: "ref('int_visit_tasks')", rows: []}
      - {input: "ref('int_stops')", rows: [{event_id: 1, turbine: repair}, {event_id: 2, turbine: service}]}
      - input: ref('int_explained_stops')
        rows: [{event_id: 1, is_scheduled: false}, {event_id: 2, is_scheduled: true}]
      - input: ref('int_stop_tasks')
        rows:
          - {event_id: 1, task_id: 1, is_scheduled: false}
          - {event_id: 1, task_id: 2, is_scheduled: true}
          - {event_id: 2, task_id: 3, is_scheduled: false}
          - {event_id: 2, task_id: 4, is_scheduled: true}
      - {input: "ref('stg_work_orders')", rows: [{task_id: 1, line: 11}, {task_id: 2, line: 12}]}
    expect:
      rows:
        - {turbine: repair, kind: mixed_work, line: 12}

  - name: a_farm_that_is_down_for_over_half_its_observed_time_is_a_probable_misread
    model: int_misreads
    given:
      - &no_stops {input: "ref('int_explained_stops')", rows: []}
      - &no_energy {input: "ref('int_daily_energy')", rows: []}
      - &no_stretches {input: "ref('int_observed_stretches')", rows: []}
      - &no_scada {input: "ref('stg_scada_blocks')", rows: []}
      - &no_machines {input: "ref('stg_machines')", rows: []}
      - &no_log {input: "ref('stg_events')", rows: []}
      - input: ref('int_timeline')
        rows:
          - {iec_category: generating, duration_h: 49}
          - {iec_category: forced_outage, duration_h: 51, event_id: 1}
          - {iec_category: information_unavailable, duration_h: 100}
    expect:
      rows:
        - {kind: low_availability, hours: 51}

  - name: a_year_of_log_entries_with_no_stop_is_a_probable_misread
    model: int_misreads
    given:
      - *no_stops
      - *no_energy
      - *no_stretches
      - *no_scada
      - *no_machines
      - {input: "ref('stg_events')", rows: [{is_stop: false, names_stop: false}]}
      - {input: "ref('int_timeline')", rows: [{iec_category: generating, duration_h: 8760}]}
    expect:
      rows:
        - {kind: no_stops, hours: 8760}

  - name: a_year_with_one_logged_stop_for_just_half_of_it_is_no_misread
    model: int_misreads
    given:
      - *no_stops
      - *no_energy
      - *no_stretches
      - *no_scada
      - *no_machines
      - input: ref('stg_events')
        rows: [{is_stop: false, names_stop: false}, {is_stop: true, names_stop: false}]
      - input: ref('int_timeline')
        rows:
          - {iec_category: generating, duration_h: 4380}
          - {iec_category: forced_outage, duration_h: 4380, event_id: 1}
    expect:
      rows: []

  - name: less_than_a_year_with_no_stop_is_no_misread
    model: int_misreads
    given:
      - *no_stops
      - *no_energy
      - *no_stretches
      - *no_scada
      - *no_machines
      - {input: "ref('stg_events')", rows: [{is_stop: false, names_stop: false}]}
      - {input: "ref('int_timeline')", rows: [{iec_category: generating, duration_h: 8759}]}
    expect:
      rows: []

  - name: over_thirty_stops_a_day_are_a_probable_misread
    model: int_misreads
    given:
      - *no_energy
      - *no_stretches
      - *no_scada
      - *no_machines
      - *no_log
      - input: ref('int_timeline')
        rows: [{turbine: 61 stops, duration_h: 48}, {turbine: 60 stops, duration_h: 48}]
      - input: ref('int_explained_stops')
        format: sql
        rows: |
          select
              stops || ' stops' as turbine, unnest(range(stops)) as event_id, 0.1 as duration_h,
              'Trip' as message, '1' as code, 'log' as file, 1 as line
          from (values (61), (60)) as turbines (stops)
    expect:
      rows:
        - {turbine: 61 stops, kind: too_many_stops}

  - name: one_stop_of_two_days_that_fills_nine_tenths_of_the_time_is_a_probable_misread
    model: int_misreads
    given:
      - *no_energy
      - *no_stretches
      - *no_scada
      - *no_machines
      - *no_log
      - input: ref('int_timeline')
        rows:
          - {turbine: filled, duration_h: 100}
          - {turbine: two stops, duration_h: 100}
          - {turbine: short export, duration_h: 47}
      - input: ref('int_explained_stops')
        rows:
          - {turbine: filled, event_id: 1, duration_h: 90, line: 11}
          - {turbine: filled, event_id: 2, duration_h: 1, line: 12}
          - {turbine: two stops, event_id: 3, duration_h: 89}
          - {turbine: two stops, event_id: 4, duration_h: 5}
          - {turbine: short export, event_id: 5, duration_h: 47}
    expect:
      rows:
        - {turbine: filled, kind: stop_fills_export, hours: 90, line: 11}

  - name: a_mean_over_105_or_peaks_over_120_percent_of_rated_are_a_probable_misread
    model: int_misreads
    given:
      - *no_stops
      - *no_stretches
      - *no_log
      - input: ref('stg_machines')
        rows:
          - {turbine: high mean, rated_power_kw: 1000, started_at: "1970-01-01", ended_at: "2100-01-01"}
          - {turbine: high peak, rated_power_kw: 1000, started_at: "1970-01-01", ended_at: "2100-01-01"}
          - {turbine: at both limits, rated_power_kw: 1000, started_at: "1970-01-01", ended_at: "2100-01-01"}
      - input: ref('int_timeline')
        rows:
          - {turbine: high mean, month: "2023-01-01", duration_h: 100}
          - {turbine: high peak, month: "2023-01-01", duration_h: 100}
          - {turbine: at both limits, month: "2023-01-01", duration_h: 100}
      - input: ref('int_daily_energy')
        rows:
          - {turbine: high mean, month: "2023-01-01", full_load_h: 106}
          - {turbine: high peak, month: "2023-01-01", full_load_h: 50}
          - {turbine: at both limits, month: "2023-01-01", full_load_h: 105}
      - input: ref('stg_scada_blocks')
        rows:
          - {turbine: high mean, first_at: "2023-01-01", most_power_kw: 1100}
          - {turbine: high peak, first_at: "2023-01-01", most_power_kw: 1201}
          - {turbine: at both limits, first_at: "2023-01-01", most_power_kw: 1200}
    expect:
      rows:
        - {turbine: high mean, kind: above_rating}
        - {turbine: high peak, kind: above_rating}

  - name: a_doubt_cannot_move_time_that_scada_confirms_or_that_is_not_observed
    model: int_doubtful_time
    given:
      - input: ref('int_disagreements')
        format: csv
        rows: |
          doubt_id,turbine,maybe_up_from,maybe_up_to,maybe_down_from,maybe_down_to,may_hide_in_scada
          1,A,2023-01-01 12:00,2023-01-06,,,false
          2,A,,,2023-01-01,2023-01-06,false
          3,A,,,2023-01-01,2023-01-06,true
      - input: ref('int_segments')
        format: csv
        rows: |
          turbine,started_at,ended_at,is_observed,evidence,has_scada,has_scada_stop
          A,2023-01-01,2023-01-02,true,log,false,false
          A,2023-01-02,2023-01-03,true,log,true,true
          A,2023-01-03,2023-01-04,true,,false,false
          A,2023-01-04,2023-01-05,true,,true,false
          A,2023-01-05,2023-01-06,false,,false,false
    expect:
      format: csv
      rows: |
        doubt_id,is_stopped,started_at,ended_at
        1,true,2023-01-01 12:00,2023-01-02
        2,false,2023-01-03 00:00,2023-01-04
        3,false,2023-01-03 00:00,2023-01-04
        3,false,2023-01-04 00:00,2023-01-05

  - name: the_spans_of_one_doubt_add_up_and_its_unsettled_hours_count_once
    model: int_doubts
    given:
      - {input: "ref('int_meter_doubts')", rows: []}
      - {input: "ref('int_work_doubts')", rows: []}
      - {input: "ref('int_reading_doubts')", rows: []}
      - {input: "ref('int_misreads')", rows: []}
      - {input: "ref('int_disagreements')", rows: [{doubt_id: 1, hours: 2}, {doubt_id: 1, hours: 3}]}
      - input: ref('int_doubtful_time')
        rows:
          - {doubt_id: 1, is_stopped: true, started_at: "2023-01-01 00:00", ended_at: "2023-01-01 02:00"}
          - {doubt_id: 1, is_stopped: true, started_at: "2023-01-01 00:00", ended_at: "2023-01-01 02:00"}
          - {doubt_id: 1, is_stopped: false, started_at: "2023-01-02 00:00", ended_at: "2023-01-02 01:00"}
    expect:
      rows:
        - {hours: 5, maybe_up_h: 2, maybe_down_h: 1}

  - name: readings_that_are_blank_or_no_measurement_are_a_doubt_while_a_machine_stands_there
    model: int_reading_doubts
    given:
      - *no_scada
      - {input: "ref('stg_machines')", rows: [{turbine: A, started_at: "2023-01-01", ended_at: "2023-02-01"}]}
      - input: ref('stg_scada_gaps')
        format: csv
        rows: |
          turbine,kind,started_at,ended_at,hours,line
          A,zero_fill,2022-12-31,2023-01-01,24,10
          A,missing_marker,2023-01-01,2023-01-02,3,11
          A,zero_fill,2023-01-04,2023-01-05,24,12
          A,power_spike,2023-01-07,2023-01-07 00:30,0.5,13
          A,blank_readings,2023-01-10,2023-01-12,48,14
          A,frozen_scada,2023-01-14,2023-01-14 06:00,6,15
          A,blank_readings,2023-02-01,2023-02-02,24,16
    expect:
      rows:
        - {kind: missing_marker, hours: 3, line: 11}
        - {kind: zero_fill, hours: 24, line: 12}
        - {kind: power_spike, hours: 0.5, line: 13}
        - {kind: blank_readings, hours: 48, line: 14}
        - {kind: frozen_scada, hours: 6, line: 15}

  # From 1 January a turbine peaks at 1,500 kW in light winds, then at 2,000 kW, and then higher. Day 61 is 2 March.
  - name: three_days_over_a_tenth_above_a_ceiling_of_two_months_are_a_step_unless_the_machine_is_new
    model: int_reading_doubts
    given:
      - {input: "ref('stg_scada_gaps')", rows: []}
      - input: ref('stg_machines')
        format: csv
        rows: |
          turbine,machine,started_at,ended_at
          steps,steps,1970-01-01,2100-01-01
          two days above,two days above,1970-01-01,2100-01-01
          a tenth above,a tenth above,1970-01-01,2100-01-01
          nine days at it,nine days at it,1970-01-01,2100-01-01
          59 days before,59 days before,1970-01-01,2100-01-01
          repowered,repowered until 2023-03-02,1970-01-01,2023-03-02
          repowered,repowered,2023-03-02,2100-01-01
      - input: ref('stg_scada_blocks')
        format: sql
        rows: |
          select
              turbine, timestamp '2023-01-01' + to_days(day) as first_at,
              case when day < light then 1500 when day < light + at_ceiling then 2000 else later_kw end as most_power_kw
          from (values
              ('steps', 50, 10, 3, 2300), ('two days above', 50, 10, 2, 2300), ('a tenth above', 50, 10, 3, 2200),
              ('nine days at it', 51, 9, 3, 2300), ('59 days before', 49, 10, 3, 2300), ('repowered', 50, 10, 3, 2300)
          ) as turbines (turbine, light, at_ceiling, above, later_kw)
          inner join range(63) as days (day) on day < light + at_ceiling + above
    expect:
      rows:
        - {turbine: steps, kind: ceiling_step, started_at: "2023-01-01", ended_at: "2023-03-02", hours: 1440}

  - name: an_hour_in_two_doubts_counts_once_and_on_its_own_day
    model: int_doubtful_days
    given:
      - input: ref('int_days')
        rows:
          - {day: "2023-01-01", month: "2023-01-01", started_at: "2023-01-01", ended_at: "2023-01-02"}
          - {day: "2023-01-02", month: "2023-01-01", started_at: "2023-01-02", ended_at: "2023-01-03"}
      - input: ref('int_doubtful_time')
        format: csv
        rows: |
          turbine,is_stopped,started_at,ended_at
          A,false,2023-01-01 22:00,2023-01-02 05:00
          A,false,2023-01-02 03:00,2023-01-02 06:00
          A,true,2023-01-02 10:00,2023-01-02 11:00
    expect:
      rows:
        - {day: "2023-01-01", maybe_up_h: 0, maybe_down_h: 2}
        - {day: "2023-01-02", maybe_up_h: 1, maybe_down_h: 6}

  - name: a_meter_that_drifts_from_the_turbines_raises_a_doubt_but_a_calm_month_does_not
    model: int_meter_doubts
    given:
      - {input: "ref('stg_machines')", rows: [{rated_power_kw: 1000, is_last: true}]}
      - {input: "ref('int_months')", rows: [{month: "2023-04-01"}, {month: "2023-05-01"}, {month: "2023-06-01"}]}
      - input: ref('int_meter_days')
        format: csv
        rows: |
          month,compared_h,turbine_energy_mwh,electrical_loss_mwh
          2023-01-01,744,100,2
          2023-02-01,672,100,2
          2023-03-01,744,100,3
          2023-04-01,720,10,2
          2023-05-01,744,100,5
          2023-06-01,720,100,7
    expect:
      rows:
        - kind: meter_drift
          hours: 1464
          finding: >-
            From May 2023 to June 2023 the meter reads 6.0% less than the turbines;
            in their first months the loss between them was 2.0%.
