unit_tests:
  - name: a_logged_cap_with_no_power_reading_is_an_episode_whose_loss_is_unknown
    model: running_losses
    given:
      - {input: "ref('int_slot_grid')", rows: []}
      - {input: "ref('stg_machines')", rows: []}
      - {input: "ref('turbines')", rows: []}
      - {input: "ref('int_restrained_slots')", rows: []}
      - {input: "ref('int_running_days')", rows: []}
      - {input: "ref('shortfall_reasons')", rows: []}
      - input: ref('int_slots')
        rows: [{machine: unmetered, slot: 1}, {machine: metered, slot: 1, power_share: 1}]
      - input: ref('int_logged_caps')
        rows: [{turbine: unmetered, slot: 1, row_id: 1}, {turbine: metered, slot: 1, row_id: 2}]
      - input: ref('stg_events')
        rows:
          - {row_id: 1, turbine: unmetered, started_at: "2023-01-01", ended_at: "2023-01-02"}
          - {row_id: 2, turbine: metered, started_at: "2023-01-01", ended_at: "2023-01-02"}
    expect:
      rows: [{turbine: unmetered, evidence: log, lost_energy_mwh: null, lost_energy_unknown_h: 24}]

  # Three quarters of the energy sell at 80, and the rest at nothing.
  - name: the_mean_price_is_weighted_by_power_and_a_negative_price_counts_as_nothing
    model: mean_price
    given:
      - &grid {input: "ref('int_slot_grid')", rows: [{slot_s: 600, origin_s: 0}]}
      - &span {input: "ref('data_span')", rows: [{as_of: "1970-01-02"}]}
      - &no_price_set {input: "ref('stg_settings')", rows: [{price_per_mwh: 70, is_price_set: false}]}
      - {input: "ref('int_slot_prices')", rows: [{slot: 1, price_per_mwh: 80}, {slot: 2, price_per_mwh: -400}]}
      - &totals
        input: ref('int_slot_totals')
        rows: [{slot: 1, metered: 2, metered_share: 1.5}, {slot: 2, metered: 2, metered_share: 0.5}]
    expect:
      rows: [{price_per_mwh: 60, is_assumed: false}]

  - name: with_only_negative_prices_that_of_the_settings_serves
    model: mean_price
    given:
      - *grid
      - *span
      - *totals
      - {input: "ref('stg_settings')", rows: [{price_per_mwh: 90, is_price_set: true}]}
      - {input: "ref('int_slot_prices')", rows: [{slot: 1, price_per_mwh: -5}, {slot: 2, price_per_mwh: -400}]}
    expect:
      rows: [{price_per_mwh: 90, is_assumed: false}]

  - name: a_price_that_neither_the_market_nor_the_site_gives_is_assumed
    model: mean_price
    given:
      - *grid
      - *span
      - *totals
      - *no_price_set
      - {input: "ref('int_slot_prices')", rows: []}
    expect:
      rows: [{price_per_mwh: 70, is_assumed: true}]
