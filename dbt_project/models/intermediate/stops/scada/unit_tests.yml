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
      - input: ref('stg_settings')
        rows: [{stop_wind_ms: 5, stop_weather_wind_ms: 8, stop_neighbour_share: 0.15}]
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600, origin_s: 0}]}
      - {input: "ref('int_slots')", rows: []}
      - {input: "ref('int_slot_totals')", rows: []}
      - {input: "ref('stg_weather')", rows: []}
      - input: ref('int_scada_marks')
        rows:
          - {turbine: A, started_at: "2023-01-01 00:00", ended_at: "2023-01-01 00:10", wind_speed_ms: 2, is_idle: true}
          - {turbine: A, started_at: "2023-01-01 00:10", ended_at: "2023-01-01 00:20", wind_speed_ms: 7, is_idle: true}
          - {turbine: A, started_at: "2023-01-01 00:20", ended_at: "2023-01-01 00:30", wind_speed_ms: 2, is_idle: true}
          - {turbine: A, started_at: "2023-01-01 00:30", ended_at: "2023-01-01 00:40", wind_speed_ms: 7, is_idle: true}
          - {turbine: A, started_at: "2023-01-01 03:00", ended_at: "2023-01-01 03:10", wind_speed_ms: 3, is_idle: true}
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
