unit_tests:
  # A has readings. B is dark all month, and C has only a log.
  - name: a_turbine_that_stood_all_month_made_nothing_and_one_with_only_a_log_is_not_measured
    model: int_turbine_days
    given:
      - {input: "ref('iec_categories')"}
      - {input: "ref('int_doubtful_days')", rows: []}
      - input: ref('int_daily_energy')
        rows: [{turbine: A, day: "2023-01-01", month: "2023-01-01", energy_mwh: 30, metered_up_h: 10}]
      - input: ref('int_daily_timeline')
        format: csv
        rows: |
          turbine,day,month,iec_category,duration_h,lost_energy_mwh,lost_energy_unknown_h
          A,2023-01-01,2023-01-01,generating,10,,0
          A,2023-01-01,2023-01-01,out_of_electrical_specification,2,2,0
          A,2023-01-01,2023-01-01,scheduled_maintenance,4,4,0
          A,2023-01-01,2023-01-01,forced_outage,3,3,0
          A,2023-01-01,2023-01-01,unclassified,1,1,0
          A,2023-01-01,2023-01-01,information_unavailable,4,,0
          B,2023-01-01,2023-01-01,forced_outage,24,40,0
          C,2023-01-01,2023-01-01,forced_outage,4,5,0
          C,2023-01-01,2023-01-01,generating,20,,0
    expect:
      format: csv
      rows: |
        turbine,observed_h,technical_up_h,technical_down_h,measured_h,energy_mwh,lost_energy_mwh
        A,20,12,4,20,30,10
        B,24,0,24,24,0,40
        C,24,20,4,0,,5

  - name: a_budget_is_shared_by_rating_and_accounted_hours_and_a_months_own_comes_first
    model: int_day_budgets
    given:
      - {input: "ref('int_months')", rows: [{month: "2023-01-01", started_at: "2023-01-01", ended_at: "2023-01-02"}]}
      - {input: "ref('stg_budget')", rows: [{month: "01", energy_mwh: 50}, {month: "2023-01", energy_mwh: 80}]}
      - input: ref('stg_machines')
        rows:
          - {turbine: A, rated_power_kw: 1000, started_at: "1970-01-01", ended_at: "2100-01-01"}
          - {turbine: B, rated_power_kw: 3000, started_at: "1970-01-01", ended_at: "2100-01-01"}
      - input: ref('int_turbine_days')
        rows:
          - {turbine: A, month: "2023-01-01", is_balanced: true, accounted_h: 24, energy_mwh: 10, revenue: 500}
          - {turbine: B, month: "2023-01-01", is_balanced: true, accounted_h: 12, energy_mwh: 10, revenue: 700}
    expect:
      rows:
        - {turbine: A, month_budget_mwh: 80, share: 0.25, price_per_mwh: 60}
        - {turbine: B, month_budget_mwh: 80, share: 0.375, price_per_mwh: 60}
