energy_balance:
  description: The waterfall from potential to produced energy, for each turbine and month whose production is known.
  columns:
    - turbine
    - month
    - potential_mwh
    - downtime_mwh
    - <loss>_mwh
    - residual_mwh
    - energy_mwh

energy_losses:
  description: One row per turbine, month and kind of loss. Icing is there only on a farm that freezes.
  data_tests:
    - same_total:
        name: months_hold_all_running_losses
        arguments:
          total: sum(if(loss = 'downtime', 0, lost_energy_mwh))
          other: ref('running_losses')
          other_total: sum(lost_energy_mwh)
  columns:
    - turbine
    - month
    - loss: {means: 'downtime, or a kind of loss while running'}
    - lost_energy_mwh: {means: The energy lost; empty if it is unknown for all the month}
    - lost_revenue
    - lost_energy_unknown_h: {means: Hours for which this kind of loss is unknown}

running_losses:
  description: One row per episode in which a running turbine was held back.
  columns:
    - turbine
    - loss
    - started_at
    - ended_at
    - duration_h: {means: The hours in it in which the turbine was held back}
    - cap_kw
    - lost_energy_mwh: {means: The energy lost; empty if unknown}
    - lost_revenue
    - lost_energy_unknown_h: {means: Hours whose loss is unknown}
    - shortfall
    - evidence: {means: 'The best evidence of it: setpoint, log, power or farm_power'}
    - is_standing
    - message
    - file
    - line
    - episode
    - likely_reason
    - finding: {means: 'For underperformance: all that shows of its reason, in words'}

shortfall_reasons:
  description: One row per spell of underperformance, with its likely reason.
  is_published: false
  data_tests:
    - {has_grain: {name: one_reason_per_spell, arguments: {columns: [turbine, episode]}}}
  columns:
    - turbine
    - episode
    - likely_reason
    - finding

shortfall_curves:
  description: What a turbine showed in a spell of underperformance, beside what was expected. Its likely reason comes from these.
  data_tests:
    - {has_grain: {name: one_point_per_step_of_a_sign, arguments: {columns: [turbine, episode, sign, step_at]}}}
  columns:
    - turbine
    - episode
    - sign
    - step_at
    - measured: {means: 'By sign: degrees, rpm, power as a share of rated (for direction and temperature), or full-load hours'}
    - expected: {means: 'The same, by the other turbines or by its own curve'}
    - hours: {means: The hours that it rests on}

free_hours:
  description: One row per turbine and hour in which it ran throughout with no stop, no cap and no ice.
  is_published: false
  columns:
    - turbine
    - period
    - power_share
    - wind_speed_ms
    - ambient_temp_c
    - wind_direction_deg
    - machine
    - hour_at

budget_months:
  description: One row per month with a budget and power readings, with its gap split into wind and each loss.
  columns:
    - month
    - budget_mwh
    - budget_availability
    - coverage: {means: The share of the month's capacity and time whose energy is accounted for}
    - energy_mwh
    - revenue
    - gap_mwh
    - gap_revenue
    - by_wind_mwh
    - by_downtime_mwh
    - by_<loss>_mwh
    - by_residual_mwh

anemometer_drifts:
  description: One row per span in which a turbine's wind readings were off while its power was right.
  columns:
    - turbine
    - first_day
    - last_day
    - shortfall: {means: The share of energy that it only seemed to lose; below zero if the anemometer read low}
    - is_standing

shortfall_limits:
  description: One row per turbine, with the smallest underperformance that its data can show, and whether it can show ice.
  columns:
    - turbine
    - compared_days
    - smallest_shortfall
    - cold_h
    - freezes
    - shows_ice

restrained_power:
  description: Where a turbine's held slots lie beside its power curve, by kind of loss and cell of wind and power.
  columns:
    - turbine
    - loss
    - wind_speed_ms: {means: The cell's mean wind speed}
    - power_share
    - slots

lost_energy_spread:
  description: The energy lost in a turbine's stops, if each method in turn were tried first.
  columns:
    - turbine
    - method
    - duration_h: {means: The stopped hours for which the method has data}
    - lost_energy_mwh

mean_price:
  description: One row, with the price at which the work list and the night-shift case value energy.
  columns:
    - price_per_mwh
    - is_assumed

unpriced_months:
  description: One row per month with time for which `prices` gives no price, so that `price_per_mwh` serves.
  columns:
    - month
    - uncovered_h: {means: The hours with no price}

lost_energy_methods:
  description: Hours and lost energy by turbine and method of estimating potential power.
  columns:
    - turbine
    - method
    - duration_h
    - lost_energy_mwh
    - lost_revenue

neighbour_regressions:
  description: The lines that predict a turbine's power from a neighbour's or the farm's, as shares of rated power.
  columns:
    - turbine
    - neighbour
    - nearness
    - slots
    - intercept
    - slope
    - r_squared
    - is_used

power_curves:
  description: Mean power, as a share of rated, by turbine, method and wind speed bin.
  columns:
    - turbine
    - method
    - wind_speed_ms: {means: The wind speed bin}
    - slots
    - power_share

farm_days:
  description: One row per local day, for the whole farm.
  data_tests:
    - {same_total: {name: days_hold_all_downtime, arguments: {total: sum(down_h), other: ref('turbine_months'), other_total: sum(down_h)}}}
  columns:
    - day
    - observed_h
    - down_h
    - energy_mwh
    - revenue: {means: "The meter's energy where it covers the time, and else the turbines', at the price of its hour"}
    - lost_energy_mwh
    - lost_revenue
    - lost_energy_unknown_h
    - accounted_h
    - budget_mwh: {means: The day's share of its month's budget}
