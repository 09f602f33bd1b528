unit_tests:
  - name: lost_energy_is_the_shortfall_and_unknown_is_not_zero
    model: int_lost_energy
    given:
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600, origin_s: 0}]}
      - {input: "ref('stg_turbines')", rows: [{turbine: A, rated_power_kw: 6000}]}
      - {input: "ref('int_slot_prices')", rows: [{slot: 1, price_per_mwh: -20}]}
      - {input: "ref('stg_settings')", rows: [{price_per_mwh: 100}]}
      - input: ref('int_stopped_slots')
        rows:
          - {turbine: A, segment_at: "2023-01-01", slot: 1, stopped_s: 300}
          - {turbine: A, segment_at: "2023-01-02", slot: 2, stopped_s: 300}
          - {turbine: A, segment_at: "2023-01-03", slot: 3, stopped_s: 300}
          - {turbine: A, segment_at: "2023-01-04", slot: 4, stopped_s: 300}
      - input: ref('int_potential_power')
        rows:
          - {turbine: A, slot: 1, method: neighbour, potential_share: 1, actual_share: 0.25}
          - {turbine: A, slot: 2, method: neighbour, potential_share: 0.5, actual_share: 0.75}
          - {turbine: A, slot: 3, method: weather_curve, potential_share: 0.5}
          - {turbine: A, slot: 4, method: unknown, actual_share: 0}
    expect:
      rows:
        - {segment_at: "2023-01-01", lost_energy_mwh: 0.75, lost_revenue: -15}
        - {segment_at: "2023-01-02", lost_energy_mwh: 0, lost_revenue: 0}
        - {segment_at: "2023-01-03", lost_energy_mwh: 0.25, lost_revenue: 25}
        - {segment_at: "2023-01-04", lost_energy_mwh: null, lost_revenue: null}
