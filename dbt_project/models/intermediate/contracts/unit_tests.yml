unit_tests:
  - name: service_beyond_the_allowance_is_down_and_shares_its_stops_loss_by_time
    model: int_contract_time
    given:
      - {input: "ref('iec_categories')"}
      - {input: "ref('stg_contract_views')", rows: []}
      - {input: "ref('stg_contracts')", rows: [{contract: Service, service_allowance_h: 10}]}
      - {input: "ref('int_contract_calendar')", rows: [{contract: Service, day: "2023-01-02"}]}
      - input: ref('int_daily_timeline')
        format: csv
        rows: |
          turbine,day,started_at,ended_at,duration_h,iec_category,lost_energy_mwh
          A,2023-01-02,2023-01-02,2023-01-02 08:00,8,scheduled_maintenance,4
          A,2023-01-02,2023-01-02 10:00,2023-01-02 18:00,8,scheduled_maintenance,4
          B,2023-01-02,2023-01-02,2023-01-02 08:00,8,scheduled_maintenance,4
    expect:
      format: csv
      rows: |
        turbine,duration_h,counts_as,lost_energy_mwh
        A,8,left_out,4
        A,2,left_out,1
        A,6,down,3
        B,8,left_out,4

  - name: a_running_loss_counts_only_in_a_contract_that_lists_it
    model: int_contract_sums
    given:
      - {input: "ref('int_daily_energy')", rows: []}
      - {input: "ref('int_doubtful_days')", rows: []}
      - {input: "ref('stg_contract_views')", rows: [{contract: Strict, category: derating, counts_as: down}]}
      - input: ref('int_contract_calendar')
        rows: [{contract: Strict, day: "2023-01-09"}, {contract: Plain, day: "2023-01-09"}]
      - input: ref('int_contract_time')
        rows:
          - {contract: Strict, day: "2023-01-09", counts_as: down, lost_energy_mwh: 5}
          - {contract: Plain, day: "2023-01-09", counts_as: down, lost_energy_mwh: 5}
      - input: ref('int_running_days')
        rows:
          - {day: "2023-01-09", loss: derating, lost_energy_mwh: 2}
          - {day: "2023-01-09", loss: curtailment, lost_energy_mwh: 1}
    expect:
      rows: [{contract: Strict, charged_mwh: 7}, {contract: Plain, charged_mwh: 5}]

  - name: a_month_in_which_a_contract_year_begins_is_cut_there
    model: int_contract_calendar
    given:
      - {input: "ref('stg_contracts')", rows: [{contract: Service, starts_on: "2022-01-02"}]}
      - input: ref('int_days')
        rows:
          - {day: "2023-01-01", month: "2023-01-01", started_at: "2023-01-01", ended_at: "2023-01-02"}
          - {day: "2023-01-02", month: "2023-01-01", started_at: "2023-01-02", ended_at: "2023-01-03"}
    expect:
      rows:
        - {year_start: "2022-01-02", first_day: "2023-01-01", next_day: "2023-01-02"}
        - {year_start: "2023-01-02", first_day: "2023-01-02", next_day: "2023-02-01"}

  - name: a_year_to_date_knows_nothing_of_later_days
    model: int_contract_periods
    given:
      - {input: "ref('stg_settings')", rows: [{timezone: UTC}]}
      - {input: "ref('stg_machines')", rows: [{started_at: "1970-01-01", ended_at: "2100-01-01"}]}
      - {input: "ref('stg_contracts')", rows: [{contract: Service, basis: time, guarantee: 1, per_point: 10}]}
      - input: ref('int_contract_sums')
        format: csv
        rows: |
          contract,day,first_day,next_day,year_start,year_end,available_h,down_h,left_out_h
          Service,2023-01-01,2023-01-01,2023-02-01,2023-01-01,2024-01-01,24,0,0
          Service,2023-01-02,2023-01-01,2023-02-01,2023-01-01,2024-01-01,12,12,0
    expect:
      format: csv
      rows: |
        period,period_end,availability,compensation,coverage
        to_date,2023-01-02,1,0,1
        to_date,2023-01-03,0.75,250,1
        year,2023-01-03,0.75,250,1
        month,2023-01-03,0.75,,1
