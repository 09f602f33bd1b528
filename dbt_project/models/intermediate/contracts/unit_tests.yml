unit_tests:
  - name: service_beyond_the_allowance_is_down_and_shares_its_stops_loss_by_time
    model: int_contract_time
    given:
      - {input: "ref('iec_categories')"}
      - {input: "ref('stg_contract_views')", rows: []}
      - {input: "ref('stg_contracts')", rows: [{contract: Service, service_allowance_h: 10}]}
      - input: ref('int_contract_months')
        rows: [{contract: Service, month: "2023-01-01", started_at: "2023-01-01", ended_at: "2023-02-01"}]
      - input: ref('int_priced_timeline')
        format: csv
        rows: |
          turbine,month,started_at,ended_at,duration_h,iec_category,lost_energy_mwh
          A,2023-01-01,2023-01-02,2023-01-02 08:00,8,scheduled_maintenance,4
          A,2023-01-01,2023-01-03,2023-01-03 08:00,8,scheduled_maintenance,4
          B,2023-01-01,2023-01-04,2023-01-04 08:00,8,scheduled_maintenance,4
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
      - {input: "ref('int_doubtful_time')", rows: []}
      - {input: "ref('stg_contract_views')", rows: [{contract: Strict, category: derating, counts_as: down}]}
      - input: ref('int_contract_months')
        rows:
          - {contract: Strict, month: "2023-01-01", first_day: "2023-01-01", next_day: "2023-02-01"}
          - {contract: Plain, month: "2023-01-01", first_day: "2023-01-01", next_day: "2023-02-01"}
      - input: ref('int_contract_time')
        rows:
          - {contract: Strict, first_day: "2023-01-01", counts_as: down, lost_energy_mwh: 5}
          - {contract: Plain, first_day: "2023-01-01", counts_as: down, lost_energy_mwh: 5}
      - input: ref('int_running_days')
        rows:
          - {month: "2023-01-01", day: "2023-01-09", loss: derating, lost_energy_mwh: 2}
          - {month: "2023-01-01", day: "2023-01-09", loss: curtailment, lost_energy_mwh: 1}
    expect:
      rows: [{contract: Strict, charged_mwh: 7}, {contract: Plain, charged_mwh: 5}]
