unit_tests:
  - name: the_present_is_the_end_of_the_last_reading_or_log
    model: data_span
    given:
      - input: ref('stg_scada_blocks')
        rows: [{first_at: "2023-01-05", last_at: "2023-01-31 23:50", interval_s: 600}]
      - {input: "ref('stg_log_files')", rows: [{started_at: "2023-01-01", ended_at: "2023-01-20"}]}
    expect:
      rows: [{data_from: "2023-01-01", as_of: "2023-02-01"}]

  - name: a_slot_is_the_longest_interval_and_in_step_with_its_readings
    model: int_slot_grid
    given:
      - input: ref('stg_scada_blocks')
        rows:
          - {interval_s: 60, first_at: "2023-01-01 00:00", is_in_step: true, shows_downtime: true}
          - {interval_s: 900, first_at: "2023-01-01 00:05", is_in_step: true, shows_downtime: true}
          - {interval_s: 3600, first_at: "2023-01-01 00:00", is_in_step: true, shows_downtime: false}
    expect:
      rows: [{slot_s: 900, origin_s: 300, is_regular: false}]

  - name: the_files_of_a_day_have_one_digest
    model: int_scada_digests
    given:
      - {input: "ref('stg_turbines')", rows: []}
      - {input: "ref('stg_machines')", rows: []}
      - {input: "ref('stg_signals')", rows: []}
      - {input: "ref('stg_settings')", rows: []}
      - {input: "ref('int_slot_grid')", rows: []}
      - input: ref('stg_scada_blocks')
        rows:
          - {file_no: 1, first_at: "2023-01-01 00:00"}
          - {file_no: 2, first_at: "2023-01-01 21:00"}
          - {file_no: 2, first_at: "2023-01-03 00:00"}
    expect:
      rows: [{day: "2023-01-01"}, {day: "2023-01-03"}]

  - name: fast_readings_hold_over_a_dropout_of_five_minutes_and_no_longer
    model: int_slots
    given:
      - {input: "ref('int_scada_digests')", rows: []}
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600, origin_s: 0, is_regular: false}]}
      - input: ref('stg_machines')
        rows: [{turbine: A, machine: A, rated_power_kw: 2000, started_at: "1970-01-01", ended_at: "2100-01-01"}]
      - input: ref('stg_scada')
        rows:
          - {turbine: A, started_at: "1970-01-01 00:00", interval_s: 60, power_kw: 500}
          - {turbine: A, started_at: "1970-01-01 00:04", interval_s: 60, power_kw: 1500}
          - {turbine: A, started_at: "1970-01-01 00:10", interval_s: 60, power_kw: 500}
          - {turbine: A, started_at: "1970-01-01 00:13", interval_s: 60, power_kw: 500}
    expect:
      rows: [{slot: 0, power_share: 0.5, metered_s: 600}, {slot: 1, power_share: 0.25, metered_s: 240}]

  - name: an_idle_turbine_is_metered_but_neither_produces_nor_is_told_to_hold
    model: int_slot_totals
    given:
      - {input: "ref('int_scada_digests')", rows: []}
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600, origin_s: 0}]}
      - {input: "ref('stg_settings')", rows: [{timezone: America/Chicago}]}
      - input: ref('int_slots')
        rows:
          - {slot: 0, period: 0, power_share: 0.5, setpoint_share: 0.5}
          - {slot: 0, period: 0, power_share: 0.75, setpoint_share: 1}
          - {slot: 0, period: 0, power_share: -0.01, setpoint_share: 0.5}
          - {slot: 0, period: 0}
    expect:
      rows: [{metered: 3, metered_share: 1.25, producing: 2, told_to_hold: 1, day: "1969-12-31"}]
