unit_tests:
  - name: lost_energy_is_the_shortfall_and_unknown_is_not_zero
    model: int_lost_energy
    given:
      - {input: "ref('int_days')", rows: []}
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600, origin_s: 0}]}
      - {input: "ref('int_machines')", rows: [{turbine: A, site: A, rated_power_kw: 6000}]}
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
          - {turbine: A, slot: 1, stopped_s: 300, method: neighbour, potential_share: 1, actual_share: 0.25}
          - {turbine: A, slot: 2, stopped_s: 300, method: neighbour, potential_share: 0.5, actual_share: 0.75}
          - {turbine: A, slot: 3, stopped_s: 300, method: weather_curve, potential_share: 0.5}
          - {turbine: A, slot: 4, stopped_s: 300, method: unknown, actual_share: 0}
    expect:
      rows:
        - {segment_at: "2023-01-01", lost_energy_mwh: 0.75, lost_revenue: -15}
        - {segment_at: "2023-01-02", lost_energy_mwh: 0, lost_revenue: 0}
        - {segment_at: "2023-01-03", lost_energy_mwh: 0.25, lost_revenue: 25}
        - {segment_at: "2023-01-04", lost_energy_mwh: null, lost_revenue: null}

  - name: a_segments_loss_sums_its_methods_and_keeps_its_unknown_hours_apart
    model: int_priced_timeline
    given:
      - input: ref('int_timeline')
        rows: [{turbine: A, started_at: "2023-01-01"}, {turbine: A, started_at: "2023-01-02"}]
      - input: ref('int_lost_energy')
        rows:
          - {turbine: A, segment_at: "2023-01-01", method: neighbour, duration_h: 1, lost_energy_mwh: 2}
          - {turbine: A, segment_at: "2023-01-01", method: power_curve, duration_h: 1, lost_energy_mwh: 3}
          - {turbine: A, segment_at: "2023-01-01", method: unknown, duration_h: 4}
          - {turbine: A, segment_at: "2023-01-02", method: unknown, duration_h: 6}
    expect:
      rows:
        - {lost_energy_mwh: 5, lost_energy_unknown_h: 4}
        - {lost_energy_mwh: null, lost_energy_unknown_h: 6}

  # Three hours are 18 slots, and one block.
  - name: a_pause_of_over_three_hours_ends_a_curtailment_but_a_derate_only_if_the_turbine_made_more
    model: int_restrained_slots
    given:
      - &grid {input: "ref('int_slot_grid')", rows: [{slot_s: 600, origin_s: 0}]}
      - {input: "ref('int_weak_spans')", rows: []}
      - {input: "ref('int_iced_slots')", rows: []}
      - {input: "ref('int_machine_slots')", rows: []}
      - {input: "ref('int_stopped_seconds')", rows: []}
      - input: ref('stg_machines')
        rows:
          - {turbine: curtailed, machine: curtailed, rated_power_kw: 2000, started_at: "1970-01-01", ended_at: "2100-01-01"}
          - {turbine: calm, machine: calm, rated_power_kw: 2000, started_at: "1970-01-01", ended_at: "2100-01-01"}
          - {turbine: lifted, machine: lifted, rated_power_kw: 2000, started_at: "1970-01-01", ended_at: "2100-01-01"}
      - input: ref('stg_scada_blocks')
        rows:
          - {turbine: curtailed, block: 1, first_at: "1970-01-01 03:00", most_power_kw: 1000, shows_downtime: true}
          - {turbine: calm, block: 1, first_at: "1970-01-01 03:00", most_power_kw: 200, shows_downtime: true}
          - {turbine: lifted, block: 1, first_at: "1970-01-01 03:00", most_power_kw: 2000, shows_downtime: true}
      - input: ref('int_owned_caps')
        format: csv
        rows: |
          turbine,slot,loss,evidence,cap_share
          curtailed,0,curtailment,setpoint,0.5
          curtailed,19,curtailment,setpoint,0.25
          curtailed,39,curtailment,setpoint,0.25
          calm,0,derating,setpoint,0.5
          calm,39,derating,setpoint,0.5
          lifted,0,derating,setpoint,0.5
          lifted,39,derating,setpoint,0.5
    expect:
      format: csv
      rows: |
        turbine,slot,episode
        curtailed,0,0
        curtailed,19,0
        curtailed,39,39
        calm,0,0
        calm,39,0
        lifted,0,0
        lifted,39,39

  - name: a_flat_cap_lasts_from_the_first_slot_with_wind_to_spare_to_the_last
    model: int_restrained_slots
    given:
      - *grid
      - {input: "ref('int_weak_spans')", rows: []}
      - {input: "ref('int_iced_slots')", rows: []}
      - {input: "ref('int_machine_slots')", rows: []}
      - {input: "ref('int_stopped_seconds')", rows: []}
      - &machine
        input: ref('stg_machines')
        rows: [{turbine: A, machine: A, rated_power_kw: 2000, started_at: "1970-01-01", ended_at: "2100-01-01"}]
      - &block
        input: ref('stg_scada_blocks')
        rows: [{turbine: A, block: 0, first_at: "1970-01-01", most_power_kw: 1000, shows_downtime: true}]
      - input: ref('int_owned_caps')
        format: csv
        rows: |
          turbine,slot,loss,evidence,spare_share,row_id
          A,0,derating,power,0.03,
          A,1,derating,power,0.04,
          A,2,derating,power,0,
          A,3,derating,power,0.2,7
          A,4,derating,power,0,
    expect:
      rows: [{slot: 1, evidence: power}, {slot: 2, evidence: power}, {slot: 3, evidence: log}]

  - name: a_weak_turbine_underperforms_only_in_slots_that_no_stop_cap_or_ice_explains
    model: int_restrained_slots
    given:
      - *grid
      - *machine
      - *block
      - {input: "ref('int_iced_slots')", rows: [{turbine: A, slot: 4}]}
      - {input: "ref('int_stopped_seconds')", rows: [{turbine: A, slot: 1}]}
      - {input: "ref('int_owned_caps')", rows: [{turbine: A, slot: 2, loss: curtailment, evidence: setpoint}]}
      - input: ref('int_weak_spans')
        rows:
          - {turbine: A, first_slot: 0, last_slot: 4, is_loss: true}
          - {turbine: drifting anemometer, first_slot: 0, last_slot: 3, is_loss: false}
      - input: ref('int_machine_slots')
        rows:
          - {turbine: A, slot: 0, power_share: 0.5}
          - {turbine: A, slot: 1, power_share: 0.5}
          - {turbine: A, slot: 2, power_share: 0.5}
          - {turbine: A, slot: 3}
          - {turbine: A, slot: 4, power_share: 0.5}
          - {turbine: drifting anemometer, slot: 0, power_share: 0.5}
    expect:
      rows:
        - {turbine: A, slot: 0, loss: underperformance}
        - {turbine: A, slot: 2, loss: curtailment}
        - {turbine: A, slot: 4, loss: icing}

  # At 6,000 kW, a slot of ten minutes at rated power is 1 MWh.
  - name: a_cap_loses_its_own_curve_less_what_was_made_and_only_a_known_cap_cannot_gain
    model: int_running_days
    given:
      - {input: "ref('int_machines')", rows: [{turbine: A, site: A, rated_power_kw: 6000}]}
      - {input: "ref('stg_settings')", rows: [{price_per_mwh: 100}]}
      - {input: "ref('int_slot_prices')", rows: [{slot: 1, price_per_mwh: 40}]}
      - {input: "ref('int_expected_days')", rows: []}
      - {input: "ref('int_slot_totals')", rows: [{slot: 1}, {slot: 2}, {slot: 3}, {slot: 4}, {slot: 5}]}
      - input: ref('int_restrained_slots')
        format: csv
        rows: |
          turbine,slot,episode,loss,cap_share,power_share,metered_s
          A,1,1,derating,0.5,0.5,600
          A,2,1,derating,0.5,0.5,600
          A,3,3,curtailment,,0.5,600
          A,4,3,curtailment,,0.5,600
          A,5,5,curtailment,0.5,0.5,600
      - input: ref('int_potential_power')
        format: csv
        rows: |
          turbine,slot,method,potential_share,by_power_curve
          A,1,neighbour,0.75,1
          A,2,neighbour,0.25,
          A,3,neighbour,1,
          A,4,neighbour,0.25,
          A,5,unknown,,
    expect:
      rows:
        - {episode: 1, lost_energy_mwh: 0.5, lost_revenue: 20}
        - {episode: 3, lost_energy_mwh: 0.25, lost_revenue: 25}
        - {episode: 5, lost_energy_mwh: null, lost_revenue: null}

  # Its curve gives 25 h, of which the weather allowed the others half, and it made 10: a quarter more was due.
  - name: underperformance_is_the_months_shortfall_spread_by_what_was_made
    model: int_running_days
    given:
      - {input: "ref('int_machines')", rows: [{turbine: A, site: A, rated_power_kw: 6000}]}
      - {input: "ref('stg_settings')", rows: [{price_per_mwh: 100}]}
      - {input: "ref('int_slot_prices')", rows: []}
      - {input: "ref('int_slot_totals')", rows: [{slot: 1, day: "2023-01-01"}, {slot: 2, day: "2023-01-02"}]}
      - {input: "ref('int_potential_power')", rows: [{turbine: A, slot: 1}, {turbine: A, slot: 2}]}
      - input: ref('int_expected_days')
        rows:
          - {turbine: A, weak_span: 1, day: "2023-01-01", expected_h: 25, weather_factor: 0.5, made_h: 10}
          - {turbine: A, weak_span: 1, day: "2023-02-01", expected_h: 20, weather_factor: 1, made_h: 10}
      - input: ref('int_restrained_slots')
        rows:
          - {turbine: A, slot: 1, episode: 1, loss: underperformance, power_share: 0.5, metered_s: 600}
          - {turbine: A, slot: 2, episode: 1, loss: underperformance, power_share: 0.25, metered_s: 600}
    expect:
      rows: [{day: "2023-01-01", lost_energy_mwh: 0.125}, {day: "2023-01-02", lost_energy_mwh: 0.0625}]

  - name: a_stopped_or_capped_turbine_is_no_part_of_the_farms_mean
    model: int_farm_slots
    given:
      - {input: "ref('int_absence_digests')", rows: []}
      - input: ref('int_slot_totals')
        rows:
          - {slot: 1, period: 0, metered: 4, metered_share: 1.75, producing: 3, producing_share: 1.75}
          - {slot: 2, period: 0, metered: 1, metered_share: 0.25, producing: 1, producing_share: 0.25}
      - input: ref('int_absent_readings')
        rows:
          - {slot: 1, period: 0, actual_share: 0}
          - {slot: 1, period: 0, actual_share: 0.25}
          - {slot: 2, period: 0, actual_share: 0.25}
    expect:
      rows: [{slot: 1, producing: 2, mean_share: 0.75}]

  - name: a_slots_price_is_the_mean_over_its_seconds
    model: int_slot_prices
    given:
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600, origin_s: 0}]}
      - {input: "ref('data_span')", rows: [{data_from: "1970-01-01", as_of: "1970-01-02"}]}
      - input: ref('stg_prices')
        rows:
          - {started_at: "1970-01-01 00:00", ended_at: "1970-01-01 00:12", price_per_mwh: 100}
          - {started_at: "1970-01-01 00:12", ended_at: "1970-01-01 00:20", price_per_mwh: -50}
    expect:
      rows: [{slot: 0, price_per_mwh: 100}, {slot: 1, price_per_mwh: -20}]

  - name: energy_with_no_price_has_that_of_the_settings_and_a_weak_day_has_no_residual
    model: int_daily_energy
    given:
      - {input: "ref('int_machines')", rows: [{turbine: A, site: A, rated_power_kw: 2000}]}
      - {input: "ref('stg_settings')", rows: [{price_per_mwh: 100}]}
      - input: ref('int_slot_sums')
        rows:
          - {turbine: A, day: "2023-01-01", full_load_h: 10, unpriced_h: 4, revenue_per_mw: 300}
          - {turbine: A, day: "2023-01-02", full_load_h: 5, unpriced_h: 5}
      - input: ref('int_expected_days')
        rows:
          - {turbine: A, day: "2023-01-01", expected_h: 11, made_h: 10}
          - {turbine: A, day: "2023-01-02", expected_h: 11, made_h: 5, weak_span: 1}
    expect:
      rows:
        - {energy_mwh: 20, revenue: 1400, residual_mwh: 2}
        - {energy_mwh: 10, revenue: 1000, residual_mwh: null}

  - name: a_stop_is_cut_at_midnight_and_each_day_has_its_own_loss_with_the_run_up_on_the_last
    model: int_daily_timeline
    given:
      - input: ref('int_days')
        rows:
          - {day: "2023-01-01", month: "2023-01-01", started_at: "2023-01-01", ended_at: "2023-01-02"}
          - {day: "2023-01-02", month: "2023-01-01", started_at: "2023-01-02", ended_at: "2023-01-03"}
      - input: ref('int_timeline')
        rows: [{turbine: A, event_id: 1, started_at: "2023-01-01 20:00", ended_at: "2023-01-03"}]
      - input: ref('int_lost_energy')
        format: csv
        rows: |
          turbine,segment_at,day,method,duration_h,lost_energy_mwh
          A,2023-01-01 20:00,2023-01-01,neighbour,4,8
          A,2023-01-01 20:00,2023-01-02,neighbour,24,1
          A,2023-01-01 20:00,2023-01-03,neighbour,0,0.5
    expect:
      rows:
        - {day: "2023-01-01", duration_h: 4, lost_energy_mwh: 8}
        - {day: "2023-01-02", duration_h: 24, lost_energy_mwh: 1.5}

  # Each slot is a day. On the first, B is stopped and sends nothing. On the second, nobody knows what B did.
  - name: the_meter_is_compared_only_while_every_turbines_energy_is_known
    model: int_meter_days
    given:
      - input: ref('int_days')
        rows:
          - {day: "2023-01-01", month: "2023-01-01", started_at: "2023-01-01", ended_at: "2023-01-02"}
          - {day: "2023-01-02", month: "2023-01-01", started_at: "2023-01-02", ended_at: "2023-01-03"}
      - {input: "ref('data_span')", rows: [{data_from: "2023-01-01", as_of: "2023-01-03"}]}
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 86400, origin_s: 1672531200}]}
      - {input: "ref('stg_settings')", rows: [{price_per_mwh: 100}]}
      - {input: "ref('int_slot_prices')", rows: []}
      - {input: "ref('int_stopped_seconds')", rows: [{turbine: B, slot: 0, stopped_s: 86400}]}
      - input: ref('int_machines')
        rows:
          - {turbine: A, rated_power_kw: 1000, started_at: "1970-01-01", ended_at: "2100-01-01"}
          - {turbine: B, rated_power_kw: 1000, started_at: "1970-01-01", ended_at: "2100-01-01"}
      - input: ref('int_machine_slots')
        rows:
          - {turbine: A, slot: 0, power_share: 1, metered_s: 86400}
          - {turbine: A, slot: 1, power_share: 1, metered_s: 86400}
      - input: ref('stg_meter')
        rows:
          - {started_at: "2023-01-01", ended_at: "2023-01-02", energy_mwh: 23}
          - {started_at: "2023-01-02", ended_at: "2023-01-03", energy_mwh: 40}
    expect:
      rows:
        - {day: "2023-01-01", compared_h: 24, electrical_loss_mwh: 1, revenue: 2300, turbine_revenue: 2400}
        - {day: "2023-01-02", compared_h: 0, electrical_loss_mwh: null, revenue: 4000, turbine_revenue: 2400}

  # One reading for three days. A made three times as much on the first as on the second, and the third is unknown.
  - name: a_long_reading_is_spread_as_the_known_production_is
    model: int_meter_days
    given:
      - input: ref('int_days')
        rows:
          - {day: "2023-01-01", month: "2023-01-01", started_at: "2023-01-01", ended_at: "2023-01-02"}
          - {day: "2023-01-02", month: "2023-01-01", started_at: "2023-01-02", ended_at: "2023-01-03"}
          - {day: "2023-01-03", month: "2023-01-01", started_at: "2023-01-03", ended_at: "2023-01-04"}
      - {input: "ref('data_span')", rows: [{data_from: "2023-01-01", as_of: "2023-01-04"}]}
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 86400, origin_s: 1672531200}]}
      - {input: "ref('stg_settings')", rows: [{price_per_mwh: 100}]}
      - {input: "ref('int_slot_prices')", rows: []}
      - {input: "ref('int_stopped_seconds')", rows: []}
      - input: ref('int_machines')
        rows: [{turbine: A, rated_power_kw: 1000, started_at: "1970-01-01", ended_at: "2100-01-01"}]
      - input: ref('int_machine_slots')
        rows:
          - {turbine: A, slot: 0, power_share: 0.75, metered_s: 86400}
          - {turbine: A, slot: 1, power_share: 0.25, metered_s: 86400}
      - {input: "ref('stg_meter')", rows: [{started_at: "2023-01-01", ended_at: "2023-01-04", energy_mwh: 36}]}
    expect:
      rows:
        - {day: "2023-01-01", exported_mwh: 18}
        - {day: "2023-01-02", exported_mwh: 6}
        - {day: "2023-01-03", exported_mwh: 12}

  - name: an_hour_is_free_only_if_all_its_slots_are
    model: free_hours
    given:
      - {input: "ref('int_cap_digests')", rows: []}
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 1800, origin_s: 0}]}
      - {input: "ref('stg_machines')", rows: [{turbine: A, machine: A}]}
      - input: ref('int_free_slots')
        rows:
          - {turbine: A, period: 0, slot: 1, power_share: 0.5}
          - {turbine: A, period: 0, slot: 2, power_share: 0.25, wind_direction_deg: 350}
          - {turbine: A, period: 0, slot: 3, power_share: 0.75, wind_direction_deg: 10}
    expect:
      rows: [{hour_at: "1970-01-01 01:00", power_share: 0.5, wind_direction_deg: 350}]
