unit_tests:
  - name: seconds_not_ready_go_next_to_the_rest_of_the_stop
    model: int_down_intervals
    given:
      - input: ref('int_scada_marks')
        rows:
          - {turbine: A, started_at: "2023-01-01 00:00", ended_at: "2023-01-01 00:10", down_share: 0.3}
          - {turbine: A, started_at: "2023-01-01 00:10", ended_at: "2023-01-01 00:20", down_share: 1}
          - {turbine: A, started_at: "2023-01-01 00:20", ended_at: "2023-01-01 00:30", down_share: 0.5}
          - {turbine: A, started_at: "2023-01-01 05:00", ended_at: "2023-01-01 05:10", down_share: 0.1}
    expect:
      rows:
        - {started_at: "2023-01-01 00:00", down_s: 180, late_s: 180}
        - {started_at: "2023-01-01 00:10", down_s: 600, late_s: 300}
        - {started_at: "2023-01-01 00:20", down_s: 300, late_s: 0}
        - {started_at: "2023-01-01 05:00", down_s: 60, late_s: 0}

  - name: power_is_due_only_outside_the_calms_of_an_idle_run
    model: int_idle_spans
    given:
      - &settings
        input: ref('stg_settings')
        rows: [{stop_wind_ms: 5, stop_weather_wind_ms: 8, stop_neighbour_share: 0.15}]
      - &grid {input: "ref('int_slot_grid')", rows: [{slot_s: 600, origin_s: 0}]}
      - &no_slots {input: "ref('int_slots')", rows: []}
      - &no_totals {input: "ref('int_slot_totals')", rows: []}
      - &no_weather {input: "ref('stg_weather')", rows: []}
      - input: ref('int_scada_marks')
        format: csv
        rows: |
          turbine,started_at,ended_at,next_at,wind_speed_ms,is_idle
          A,2023-01-01 00:00,2023-01-01 00:10,2023-01-01 00:10,2,true
          A,2023-01-01 00:10,2023-01-01 00:20,2023-01-01 00:20,7,true
          A,2023-01-01 00:20,2023-01-01 00:30,2023-01-01 00:30,2,true
          A,2023-01-01 00:30,2023-01-01 00:40,2023-01-01 00:40,7,true
          A,2023-01-01 03:00,2023-01-01 03:10,2023-01-01 03:10,3,true
    expect:
      rows:
        - {started_at: "2023-01-01 00:10", ended_at: "2023-01-01 00:20", idle_from: "2023-01-01 00:00"}
        - {started_at: "2023-01-01 00:30", ended_at: "2023-01-01 00:40", idle_from: "2023-01-01 00:00"}

  - name: a_calm_neither_splits_an_inferred_stop_nor_lengthens_it
    model: int_scada_stops
    given:
      - {input: "ref('int_down_intervals')", rows: []}
      - input: ref('int_idle_spans')
        rows:
          - {turbine: A, started_at: "2023-01-01 00:10", ended_at: "2023-01-01 00:20", idle_from: "2023-01-01 00:00"}
          - {turbine: A, started_at: "2023-01-01 00:30", ended_at: "2023-01-01 00:40", idle_from: "2023-01-01 00:00"}
    expect:
      rows:
        - {turbine: A, started_at: "2023-01-01 00:10", ended_at: "2023-01-01 00:40"}

  # `next_at` is the time of the next reading. Where that has no row here, the turbine ran.
  - name: a_gap_of_up_to_two_hours_is_part_of_a_stop_if_the_turbine_is_down_on_both_sides
    model: int_down_intervals
    given:
      - input: ref('int_scada_marks')
        format: csv
        rows: |
          turbine,started_at,ended_at,next_at,down_share
          two hours,2023-01-01 00:00,2023-01-01 00:10,2023-01-01 02:10,1
          two hours,2023-01-01 02:10,2023-01-01 02:20,2023-01-01 02:20,1
          longer,2023-01-01 00:00,2023-01-01 00:10,2023-01-01 02:20,1
          longer,2023-01-01 02:20,2023-01-01 02:30,2023-01-01 02:30,1
          ran between,2023-01-01 00:00,2023-01-01 00:10,2023-01-01 01:00,1
          ran between,2023-01-01 01:10,2023-01-01 01:20,2023-01-01 01:20,1
          just stopped,2023-01-01 00:00,2023-01-01 00:10,2023-01-01 01:10,0.5
          just stopped,2023-01-01 01:10,2023-01-01 01:20,2023-01-01 01:20,1
    expect:
      format: csv
      rows: |
        turbine,started_at,ended_at,down_s
        two hours,2023-01-01 00:00,2023-01-01 02:10,7800
        two hours,2023-01-01 02:10,2023-01-01 02:20,600
        longer,2023-01-01 00:00,2023-01-01 00:10,600
        longer,2023-01-01 02:20,2023-01-01 02:30,600
        ran between,2023-01-01 00:00,2023-01-01 00:10,600
        ran between,2023-01-01 01:10,2023-01-01 01:20,600
        just stopped,2023-01-01 00:00,2023-01-01 00:10,300
        just stopped,2023-01-01 00:10,2023-01-01 01:20,4200

  - name: an_idle_run_bridges_a_gap_of_two_hours_and_no_longer
    model: int_idle_spans
    given:
      - *settings
      - *grid
      - *no_slots
      - *no_totals
      - *no_weather
      - input: ref('int_scada_marks')
        format: csv
        rows: |
          turbine,started_at,ended_at,next_at,wind_speed_ms,is_idle
          two hours,2023-01-01 00:00,2023-01-01 00:10,2023-01-01 02:10,7,true
          two hours,2023-01-01 02:10,2023-01-01 02:20,2023-01-01 02:20,8,true
          longer,2023-01-01 00:00,2023-01-01 00:10,2023-01-01 02:20,7,true
          longer,2023-01-01 02:20,2023-01-01 02:30,2023-01-01 02:30,8,true
          ran between,2023-01-01 00:00,2023-01-01 00:10,2023-01-01 01:00,7,true
          ran between,2023-01-01 01:10,2023-01-01 01:20,2023-01-01 01:20,8,true
    expect:
      format: csv
      rows: |
        turbine,started_at,ended_at
        two hours,2023-01-01 00:00,2023-01-01 02:20
        longer,2023-01-01 00:00,2023-01-01 00:10
        longer,2023-01-01 02:20,2023-01-01 02:30
        ran between,2023-01-01 00:00,2023-01-01 00:10
        ran between,2023-01-01 01:10,2023-01-01 01:20

  # Each turbine is idle for three slots, in which the others make half their rated power.
  - name: a_wind_that_is_stuck_at_a_calm_is_frozen_unless_the_temperature_moves
    model: int_idle_spans
    given:
      - *settings
      - *grid
      - *no_slots
      - *no_weather
      - input: ref('int_slot_totals')
        format: sql
        rows: select unnest(range(3)) as slot, 8 as metered, 4 as producing, 2 as producing_share
      - input: ref('int_scada_marks')
        format: sql
        rows: |
          select
              turbine, true as is_idle, winds[slot + 1] as wind_speed_ms, temperatures[slot + 1] as ambient_temp_c,
              epoch_ms(slot * 600000) as started_at, started_at + to_minutes(10) as ended_at, ended_at as next_at
          from (values
              ('both stuck', [0, 0, 0], [9, 9, 9]), ('no thermometer', [0, 0, 0], []),
              ('temperature moves', [0, 0, 0], [9, 9, 10]), ('wind moves', [0, 0.5, 0], [9, 9, 9])
          ) as turbines (turbine, winds, temperatures)
          cross join range(3) as slots (slot)
    expect:
      rows:
        - {turbine: both stuck, is_frozen: true}
        - {turbine: no thermometer, is_frozen: true}
        - {turbine: temperature moves, is_frozen: false}
        - {turbine: wind moves, is_frozen: false}

  # No interval is ready at all. The one at 00:00 is a calm throughout, so it has no row.
  - name: where_timers_count_faults_unready_time_that_none_counts_is_a_calm_if_the_wind_was_too_weak
    model: int_scada_edges
    given:
      - {input: "ref('int_scada_digests')", rows: []}
      - {input: "ref('stg_scada_blocks')", rows: []}
      - {input: "ref('stg_settings')", rows: [{cut_in_wind_ms: 3, stop_wind_ms: 5}]}
      - {input: "ref('stg_turbines')", rows: [{turbine: A, rated_power_kw: 2000}]}
      - input: ref('stg_scada')
        format: csv
        rows: |
          turbine,started_at,interval_s,ready_s,forced_outage_s,wind_speed_ms,wind_in_range_s
          A,2023-01-01 00:00,600,0,0,2,
          A,2023-01-01 00:10,600,0,200,2,
          A,2023-01-01 00:20,600,0,0,3,
          A,2023-01-01 00:30,600,0,0,,150
          A,2023-01-01 00:40,600,0,,2,
    expect:
      rows:
        - {started_at: "2023-01-01 00:00", calm_s: 600}
        - {started_at: "2023-01-01 00:10", calm_s: 400}
        - {started_at: "2023-01-01 00:20", calm_s: 0}
        - {started_at: "2023-01-01 00:30", calm_s: 450}
        - {started_at: "2023-01-01 00:40", calm_s: 0}

  - name: a_calm_is_down_only_between_intervals_that_were_not_ready_in_a_good_wind
    model: int_scada_marks
    given:
      - input: ref('int_scada_edges')
        format: csv
        rows: |
          turbine,started_at,interval_s,step_s,down_s,calm_s,is_unexplained,is_idle
          A,2023-01-01 00:00,600,600,600,0,true,false
          A,2023-01-01 00:10,600,600,600,600,false,false
          A,2023-01-01 00:20,600,600,600,0,true,false
          A,2023-01-01 00:30,600,600,600,600,false,false
          A,2023-01-01 02:00,600,600,600,0,true,false
    expect:
      rows:
        - {started_at: "2023-01-01 00:00", down_share: 1}
        - {started_at: "2023-01-01 00:10", down_share: 1}
        - {started_at: "2023-01-01 00:20", down_share: 1}
        - {started_at: "2023-01-01 02:00", down_share: 1}
