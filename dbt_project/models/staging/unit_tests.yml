unit_tests:
  - name: each_weather_source_weighs_the_same
    model: stg_weather
    given:
      - &utc {input: "source('raw', 'settings')", rows: [{timezone: UTC, hub_height_m: 100}]}
      - input: source('raw', 'weather')
        rows:
          - {source_no: 0, time: "2023-01-01 00:00", interval_s: 1800, wave_height_m: 1.0}
          - {source_no: 0, time: "2023-01-01 00:30", interval_s: 1800, wave_height_m: 2.0}
          - {source_no: 1, time: "2023-01-01 00:00", interval_s: 7200, wave_height_m: 2.5}
    expect:
      rows:
        - {hour_at: "2023-01-01 00:00", wave_height_m: 2.0}
        - {hour_at: "2023-01-01 01:00", wave_height_m: 2.5}

  - name: waves_every_third_hour_hold_among_hourly_winds
    model: stg_weather
    given:
      - *utc
      - input: source('raw', 'weather')
        format: csv
        rows: |
          time,interval_s,wind_speed_ms,wave_height_m
          2023-01-01 00:00,3600,5,1
          2023-01-01 01:00,3600,6,
          2023-01-01 02:00,3600,7,
          2023-01-01 03:00,3600,8,2
          2023-01-01 04:00,3600,9,
    expect:
      rows:
        - {hour_at: "2023-01-01 00:00", wind_speed_ms: 5, wave_height_m: 1}
        - {hour_at: "2023-01-01 01:00", wind_speed_ms: 6, wave_height_m: 1}
        - {hour_at: "2023-01-01 02:00", wind_speed_ms: 7, wave_height_m: 1}
        - {hour_at: "2023-01-01 03:00", wind_speed_ms: 8, wave_height_m: 2}
        - {hour_at: "2023-01-01 04:00", wind_speed_ms: 9, wave_height_m: 2}
        - {hour_at: "2023-01-01 05:00", wind_speed_ms: null, wave_height_m: 2}

  # The hub is ten times as high, and the seventh root of ten is 1.3895.
  - name: a_wind_at_ten_metres_is_raised_to_the_hub_but_waves_and_a_wind_of_no_stated_height_are_not
    model: stg_weather
    given:
      - *utc
      - input: source('raw', 'weather')
        rows:
          - {time: "2023-01-01 00:00", interval_s: 3600, wind_speed_ms: 10, wind_height_m: 10, wave_height_m: 2}
          - {time: "2023-01-01 01:00", interval_s: 3600, wind_speed_ms: 10, wave_height_m: 2}
    expect:
      format: sql
      rows: |
        select * from (values
            (timestamp '2023-01-01 00:00', 10 * pow(10, 0.142857142857), 2, 10, 10),
            (timestamp '2023-01-01 01:00', 10, 2, 10, null)
        ) as hours (hour_at, wind_speed_ms, wave_height_m, measured_wind_ms, wind_height_m)

  - name: a_hole_of_two_days_in_the_weather_is_not_filled
    model: stg_weather
    given:
      - *utc
      - input: source('raw', 'weather')
        rows:
          - {time: "2023-01-01 00:00", interval_s: 3600, wind_speed_ms: 5}
          - {time: "2023-01-01 01:00", interval_s: 3600, wind_speed_ms: 6}
          - {time: "2023-01-01 02:00", interval_s: 3600, wind_speed_ms: 7}
          - {time: "2023-01-03 03:00", interval_s: 3600, wind_speed_ms: 8}
          - {time: "2023-01-03 04:00", interval_s: 3600, wind_speed_ms: 9}
    expect:
      rows:
        - {hour_at: "2023-01-01 00:00", wind_speed_ms: 5}
        - {hour_at: "2023-01-01 01:00", wind_speed_ms: 6}
        - {hour_at: "2023-01-01 02:00", wind_speed_ms: 7}
        - {hour_at: "2023-01-03 03:00", wind_speed_ms: 8}
        - {hour_at: "2023-01-03 04:00", wind_speed_ms: 9}

  - name: a_forecast_that_goes_from_hourly_to_every_third_hour_holds_each_row_until_the_next
    model: stg_forecast
    given:
      - *utc
      - input: source('raw', 'forecast')
        format: csv
        rows: |
          file_no,time,interval_s,wind_speed_ms
          0,2023-01-01 00:00,3600,5
          0,2023-01-01 01:00,3600,6
          0,2023-01-01 02:00,3600,7
          0,2023-01-01 05:00,3600,8
          0,2023-01-01 08:00,3600,9
          0,2023-01-01 11:00,3600,10
    expect:
      format: csv
      rows: |
        hour_at,reading
        2023-01-01 00:00,5
        2023-01-01 01:00,6
        2023-01-01 02:00,7
        2023-01-01 03:00,7
        2023-01-01 04:00,7
        2023-01-01 05:00,8
        2023-01-01 06:00,8
        2023-01-01 07:00,8
        2023-01-01 08:00,9
        2023-01-01 09:00,9
        2023-01-01 10:00,9
        2023-01-01 11:00,10
        2023-01-01 12:00,10
        2023-01-01 13:00,10

  - name: hourly_prices_bridge_no_hole_and_end_an_hour_after_their_last_row
    model: stg_prices
    given:
      - *utc
      - input: source('raw', 'prices')
        format: csv
        rows: |
          time,price_per_mwh
          2023-01-01 00:00,10
          2023-01-01 01:00,20
          2023-01-01 02:00,30
          2023-01-01 07:00,40
          2023-01-01 08:00,50
    expect:
      format: csv
      rows: |
        price_per_mwh,ended_at
        10,2023-01-01 01:00
        20,2023-01-01 02:00
        30,2023-01-01 03:00
        40,2023-01-01 08:00
        50,2023-01-01 09:00

  - name: prices_may_go_from_hours_to_quarters
    model: stg_prices
    given:
      - *utc
      - input: source('raw', 'prices')
        format: csv
        rows: |
          time,price_per_mwh
          2023-01-01 00:00,10
          2023-01-01 01:00,20
          2023-01-01 02:00,30
          2023-01-01 03:00,40
          2023-01-01 03:15,50
          2023-01-01 03:30,60
    expect:
      format: csv
      rows: |
        price_per_mwh,ended_at
        10,2023-01-01 01:00
        20,2023-01-01 02:00
        30,2023-01-01 03:00
        40,2023-01-01 03:15
        50,2023-01-01 03:30
        60,2023-01-01 03:45

  - name: monthly_prices_end_a_month_after_their_last_row
    model: stg_prices
    given:
      - *utc
      - input: source('raw', 'prices')
        format: csv
        rows: |
          time,price_per_mwh
          2023-01-01,10
          2023-02-01,20
          2023-03-01,30
    expect:
      format: csv
      rows: |
        price_per_mwh,ended_at
        10,2023-02-01
        20,2023-03-01
        30,2023-04-01

  - name: prices_by_day_and_by_night_have_no_holes_and_do_end
    model: stg_prices
    given:
      - *utc
      - input: source('raw', 'prices')
        format: csv
        rows: |
          time,price_per_mwh
          2023-01-01 07:00,10
          2023-01-01 23:00,20
          2023-01-02 07:00,30
          2023-01-02 23:00,40
          2023-01-03 07:00,50
    expect:
      format: csv
      rows: |
        price_per_mwh,ended_at
        10,2023-01-01 23:00
        20,2023-01-02 07:00
        30,2023-01-02 23:00
        40,2023-01-03 07:00
        50,2023-01-03 23:00

  - name: a_yearly_tariff_holds_with_no_end
    model: stg_prices
    given:
      - *utc
      - input: source('raw', 'prices')
        format: csv
        rows: |
          time,price_per_mwh
          2021-01-01,10
          2022-01-01,20
          2023-01-01,30
    expect:
      format: csv
      rows: |
        price_per_mwh,ended_at
        10,2022-01-01
        20,2023-01-01
        30,

  - name: a_tariff_that_changes_after_uneven_months_has_no_holes_and_no_end
    model: stg_prices
    given:
      - *utc
      - input: source('raw', 'prices')
        format: csv
        rows: |
          time,price_per_mwh
          2022-01-01,10
          2022-02-01,20
          2022-09-01,30
          2022-12-01,40
    expect:
      format: csv
      rows: |
        price_per_mwh,ended_at
        10,2022-02-01
        20,2022-09-01
        30,2022-12-01
        40,

  - name: a_single_price_holds_with_no_end
    model: stg_prices
    given:
      - *utc
      - {input: "source('raw', 'prices')", rows: [{time: "2023-01-01", price_per_mwh: 10}]}
    expect:
      rows: [{started_at: "2023-01-01", ended_at: null}]

  # Midnight in Berlin is 23:00 UTC, so the tariff is valid until 31 December.
  - name: the_date_until_which_a_tariff_is_valid_is_its_last_day
    model: stg_prices
    given:
      - &berlin {input: "source('raw', 'settings')", rows: [{timezone: Europe/Berlin}]}
      - input: source('raw', 'prices')
        rows: [{time: "2022-12-31 23:00", valid_until: "2023-12-30 23:00", price_per_mwh: 10}]
    expect:
      rows: [{started_at: "2022-12-31 23:00", ended_at: "2023-12-31 23:00"}]

  # Each turbine's new machine, of 3,000 kW, is listed before its old one.
  - name: either_machines_date_tells_when_a_turbine_was_repowered_and_both_may_leave_a_pause
    model: stg_machines
    given:
      - *utc
      - input: source('raw', 'turbines')
        format: csv
        rows: |
          line,turbine,rated_power_kw,commissioned_on,decommissioned_on
          2,starts,3000,2023-06-01,
          3,starts,2000,2010-01-01,
          4,end,3000,,
          5,end,2000,,2023-06-01
          6,both,3000,2023-09-01,
          7,both,2000,2010-01-01,2023-06-01
    expect:
      format: csv
      rows: |
        machine,rated_power_kw,started_at,ended_at,is_last
        starts until 2023-06-01,2000,2010-01-01,2023-06-01,false
        starts,3000,2023-06-01,2100-01-01,true
        end until 2023-06-01,2000,1970-01-01,2023-06-01,false
        end,3000,2023-06-01,2100-01-01,true
        both until 2023-06-01,2000,2010-01-01,2023-06-01,false
        both,3000,2023-09-01,2100-01-01,true

  - name: a_decommissioned_turbine_keeps_its_name_and_ends_at_the_farms_own_midnight
    model: stg_machines
    given:
      - *berlin
      - {input: "source('raw', 'turbines')", rows: [{line: 2, turbine: A, decommissioned_on: "2023-06-01"}]}
    expect:
      rows: [{machine: A, started_at: "1970-01-01", ended_at: "2023-05-31 22:00", is_last: true}]

  - name: a_log_row_about_the_whole_site_becomes_one_for_each_turbine_with_its_own_id
    model: stg_events
    given:
      - {input: "ref('stg_turbines')", rows: [{turbine: A}, {turbine: B}]}
      - {input: "source('raw', 'visit_codes')", rows: []}
      - {input: "source('raw', 'events_files')", rows: [{file_no: 0, shows_downtime: true}]}
      - input: source('raw', 'events')
        rows: [{file_no: 0, line: 2, turbine: "*"}, {file_no: 0, line: 3, turbine: B}]
    expect:
      rows:
        - {row_id: 20001, turbine: A, line: 2, is_site_wide: true}
        - {row_id: 20002, turbine: B, line: 2, is_site_wide: true}
        - {row_id: 30000, turbine: B, line: 3, is_site_wide: false}
