unit_tests:
  - name: technical_availability_excuses_the_grid_and_leaves_out_scheduled_work
    model: turbine_months
    given:
      - {input: "ref('iec_categories')"}
      - {input: "ref('stg_turbines')", rows: [{turbine: A, rated_power_kw: 2000}]}
      - input: ref('int_doubtful_time')
        format: csv
        rows: |
          turbine,month,is_stopped,started_at,ended_at
          A,2023-01-01,false,2023-01-02 00:00,2023-01-02 05:00
          A,2023-01-01,false,2023-01-02 03:00,2023-01-02 06:00
          A,2023-01-01,true,2023-01-03 00:00,2023-01-03 01:00
      - input: ref('int_daily_energy')
        rows: [{turbine: A, month: "2023-01-01", energy_mwh: 60, full_load_h: 30, metered_up_h: 50}]
      - input: ref('time_allocation')
        format: csv
        rows: |
          turbine,month,iec_category,duration_h,lost_energy_mwh,lost_energy_unknown_h
          A,2023-01-01,generating,50,,0
          A,2023-01-01,out_of_electrical_specification,10,10,0
          A,2023-01-01,scheduled_maintenance,20,20,0
          A,2023-01-01,forced_outage,15,5,0
          A,2023-01-01,unclassified,5,5,0
          A,2023-01-01,information_unavailable,44,,0
    expect:
      rows:
        - observed_h: 100
          down_h: 50
          doubtful_h: 7
          maybe_up_h: 1
          capacity_factor: 0.3
          availability_time_operational: 0.5
          availability_time_technical: 0.75
          availability_energy_operational: 0.6
          availability_energy_technical: 0.875
