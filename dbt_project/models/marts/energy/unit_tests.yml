unit_tests:
  - name: a_logged_cap_with_no_power_reading_is_an_episode_whose_loss_is_unknown
    model: running_losses
    given:
      - {input: "ref('int_slot_grid')", rows: []}
      - {input: "ref('stg_turbines')", rows: []}
      - {input: "ref('int_restrained_slots')", rows: []}
      - {input: "ref('int_running_days')", rows: []}
      - {input: "ref('int_slots')", rows: [{turbine: unmetered, slot: 1}, {turbine: metered, slot: 1, power_share: 1}]}
      - input: ref('int_logged_caps')
        rows: [{turbine: unmetered, slot: 1, row_id: 1}, {turbine: metered, slot: 1, row_id: 2}]
      - input: ref('stg_events')
        rows:
          - {row_id: 1, turbine: unmetered, started_at: "2023-01-01", ended_at: "2023-01-02"}
          - {row_id: 2, turbine: metered, started_at: "2023-01-01", ended_at: "2023-01-02"}
    expect:
      rows: [{turbine: unmetered, evidence: log, lost_energy_mwh: null, lost_energy_unknown_h: 24}]
