unit_tests:
  - name: a_line_needs_eighteen_slots_and_half_the_variance
    model: neighbour_regressions
    given:
      - input: ref('int_neighbour_moments')
        format: csv
        rows: |
          turbine,neighbour,slots,own_mean,other_mean,own_variance,other_variance,covariance
          A,good,18,0.5,0.5,0.03125,0.0625,0.03125
          A,few slots,17,0.5,0.5,0.03125,0.0625,0.03125
          A,scattered,18,0.5,0.5,0.0625,0.0625,0.03125
    expect:
      format: csv
      rows: |
        neighbour,intercept,slope,r_squared,is_used
        good,0.25,0.5,0.5,true
        few slots,0.25,0.5,0.5,false
        scattered,0.25,0.5,0.25,false

  - name: a_curve_bridges_a_narrow_hole_but_not_a_wide_one_and_is_nothing_in_a_calm
    model: power_curves
    given:
      - {input: "ref('int_machines')", rows: []}
      - {input: "ref('int_weather_sums')", rows: []}
      - input: ref('int_sound_sums')
        rows:
          - {turbine: A, wind_bin_ms: 6, running_slots: 4, running_share: 1}
          - {turbine: A, wind_bin_ms: 6.5, running_slots: 2, running_share: 2}
          - {turbine: A, wind_bin_ms: 7, running_slots: 3, running_share: 1.5}
          - {turbine: A, wind_bin_ms: 10.5, running_slots: 4, running_share: 3}
    expect:
      format: csv
      rows: |
        wind_speed_ms,power_share
        0,0
        0.5,0
        1,0
        1.5,0
        2,0
        2.5,0
        6,0.25
        6.5,0.375
        7,0.5
        10.5,0.75

  # The wind never changes. On 3 January both make half their usual, and on the 4th A does alone.
  - name: a_shortfall_that_the_other_turbines_share_is_the_weathers
    model: int_compared_days
    given:
      - input: ref('int_slot_sums')
        format: sql
        rows: |
          select
              turbine, date '2023-01-01' + unnest([0, 1, 2, 3, 4]) as day,
              unnest(own) as running_share, unnest(own) as paired_share, unnest(others) as others_share,
              128 as running_slots, 16 as running_h, 8 as wind_bin_ms, 8 as wind_speed_ms, 10 as ambient_temp_c,
              0 as pitch_deg
          from (values
              ('A', [64, 64, 32, 32, 64], [64, 64, 32, 64, 64]), ('B', [64, 64, 32, 64, 64], [64, 64, 32, 32, 64])
          ) as turbines (turbine, own, others)
    expect:
      format: csv
      rows: |
        turbine,day,by_sisters,by_power
        A,2023-01-01,0,0
        A,2023-01-02,0,0
        A,2023-01-03,0,0
        A,2023-01-04,0.5,0.5
        A,2023-01-05,0,0
        B,2023-01-01,0,0
        B,2023-01-02,0,0
        B,2023-01-03,0,0
        B,2023-01-04,-1,-1
        B,2023-01-05,0,0

  - name: two_weak_weeks_are_a_loss_if_the_others_power_shows_half_and_a_drift_if_under_a_third
    model: int_weak_spans
    given:
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600, origin_s: 0}]}
      - {input: "ref('stg_settings')", rows: [{timezone: UTC}]}
      - {input: "ref('int_flat_caps')", rows: []}
      - {input: "ref('int_slot_totals')", rows: []}
      - input: ref('int_compared_days')
        format: sql
        rows: |
          select
              turbine, date '2023-01-01' + cast(unnest(range(days)) as integer) as day, by_power,
              0.1 as by_curve, 0.1 as by_sisters, 0.1 as lasting, smallest_shortfall,
              8 as expected_h, 64 as others_share, turbine like 'pitched%' as is_pitched
          from (values
              ('pitched', 14, 0.02, 0.11), ('pitched, but ahead of the others', 14, -0.01, 0.11),
              ('weak', 14, 0.06, 0.03), ('drifting', 14, 0.03, 0.03), ('between', 14, 0.04, 0.03),
              ('a day less', 13, 0.06, 0.03), ('within its scatter', 14, 0.06, 0.11)
          ) as turbines (turbine, days, by_power, smallest_shortfall)
    expect:
      rows:
        - {turbine: weak, is_loss: true, first_day: "2023-01-01", last_day: "2023-01-14"}
        - {turbine: pitched, is_loss: true, first_day: "2023-01-01", last_day: "2023-01-14"}
        - {turbine: drifting, is_loss: false, first_day: "2023-01-01", last_day: "2023-01-14"}
