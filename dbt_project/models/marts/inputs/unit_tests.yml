unit_tests:
  # The farm has four hours of data. Its prices have a hole of one, and its weather has no waves.
  - name: a_series_covers_only_the_farms_time_in_which_it_has_a_value_and_a_forecast_has_no_share
    model: series_coverage
    given:
      - {input: "ref('data_span')", rows: [{data_from: "2023-01-01 00:00", as_of: "2023-01-01 04:00"}]}
      - input: ref('stg_prices')
        rows: [{started_at: "2022-12-01", ended_at: "2023-01-01 01:00"}, {started_at: "2023-01-01 02:00"}]
      - input: ref('stg_weather')
        rows: [{hour_at: "2023-01-01 03:00", wind_speed_ms: 8}, {hour_at: "2023-01-01 04:00", wind_speed_ms: 8}]
      - {input: "ref('forecast_hours')", rows: [{hour_at: "2023-01-01 06:00", wave_height_m: 1}]}
    expect:
      format: csv
      rows: |
        source,measure,started_at,ended_at,uncovered_h,coverage
        prices,price_per_mwh,2022-12-01 00:00,,1,0.75
        weather,wind_speed_ms,2023-01-01 03:00,2023-01-01 05:00,3,0.25
        forecast,wave_height_m,2023-01-01 06:00,2023-01-01 07:00,,
