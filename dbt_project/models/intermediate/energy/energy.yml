models:
  - name: int_slot_grid
    description: The time grid on which turbines are compared.
  - name: int_slots
    description: Each turbine's mean power and wind in each slot.
  - name: int_stopped_slots
    description: The seconds that each stopped segment has in each slot.
  - name: int_stopped_seconds
    description: The same by turbine and slot.
  - name: int_slot_totals
    description: How many turbines have a reading and produce in each slot, and how much.
  - name: int_absent_readings
    description: What a stopped or held turbine and its free neighbours read in each slot.
  - name: int_absent_slots
    description: The slots in which a turbine was stopped or held back.
  - name: int_slot_prices
    description: The mean price of each slot for which one is given.
  - name: int_slot_sums
    description: Production by turbine, day and wind speed.
  - name: int_weather_sums
    description: Production by turbine and the weather's wind speed.
  - name: int_neighbour_moments
    description: How each turbine's power varies with a neighbour's, or the farm's, in each period.
  - name: int_running_slots
    description: The slots in which a turbine ran free.
  - name: int_farm_slots
    description: How many turbines that run free produce in each slot, and how much.
  - name: int_neighbours
    description: Each turbine's four nearest.
  - name: int_potential_power
    description: What a stopped or held turbine could have made in each slot, and the method that says so.
    data_tests:
      - has_grain: {name: one_estimate_per_slot, arguments: {columns: [turbine, slot]}}
  - name: int_lost_energy
    description: Lost energy by stopped segment and method.
  - name: int_priced_timeline
    description: The timeline with its lost energy.
  - name: int_daily_energy
    description: Production and revenue by turbine and day.

unit_tests:
  - name: lost_energy_is_the_shortfall_and_unknown_is_not_zero
    model: int_lost_energy
    given:
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600, origin_s: 0}]}
      - {input: "ref('stg_turbines')", rows: [{turbine: A, rated_power_kw: 6000}]}
      - {input: "ref('int_slot_prices')", rows: [{slot: 1, price_per_mwh: -20}]}
      - {input: "source('raw', 'settings')", rows: [{price_per_mwh: 100}]}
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
