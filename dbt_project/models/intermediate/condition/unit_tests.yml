unit_tests:
  - name: a_signals_mean_is_over_production_and_its_range_over_all_readings
    model: int_signal_hours
    overrides:
      macros: {watched_signals: [[wind_speed_ms, 0, 60, false]]}
    given:
      - {input: "ref('int_scada_digests')", rows: []}
      - {input: "ref('stg_signals')", rows: [{signal: wind_speed_ms}]}
      - input: ref('stg_machines')
        rows: [{turbine: A, rated_power_kw: 2000, started_at: "1970-01-01", ended_at: "2100-01-01"}]
      - input: ref('stg_signal_readings')
        rows:
          - {turbine: A, started_at: "2023-01-01 00:00", interval_s: 900, power_kw: 20, wind_speed_ms: 3}
          - {turbine: A, started_at: "2023-01-01 00:15", interval_s: 900, power_kw: 500, wind_speed_ms: 6}
          - {turbine: A, started_at: "2023-01-01 00:30", interval_s: 900, power_kw: 1500, wind_speed_ms: 10}
    expect:
      rows: [{reported_h: 0.75, producing_h: 0.5, wind_speed_ms_mean: 8, wind_speed_ms_least: 3}]
