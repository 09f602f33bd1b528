unit_tests:
  - name: each_weather_source_weighs_the_same
    model: stg_weather
    given:
      - input: source('raw', 'weather')
        rows:
          - {source_no: 0, time: "2023-01-01 00:00", interval_s: 1800, wave_height_m: 1.0}
          - {source_no: 0, time: "2023-01-01 00:30", interval_s: 1800, wave_height_m: 2.0}
          - {source_no: 1, time: "2023-01-01 00:00", interval_s: 7200, wave_height_m: 2.5}
    expect:
      rows:
        - {hour_at: "2023-01-01 00:00", wave_height_m: 2.0}
        - {hour_at: "2023-01-01 01:00", wave_height_m: 2.5}
