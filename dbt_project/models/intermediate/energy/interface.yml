# The models of this folder that others may use, besides those with a data contract.
models:
  - name: int_slot_prices
    description: One row per slot for which `prices` gives one.
    config: {access: protected}
    columns:
      - {name: slot, description: The slot's number on the grid}
      - {name: price_per_mwh, description: Its mean price}

  - name: int_logged_caps
    description: One row per turbine and slot with no stop for which a log row tells of a cap.
    config: {access: protected}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: slot, description: The slot's number on the grid}
      - {name: stated_loss, description: Whose cap the row says it is}
      - {name: row_id, description: The log row}

  - name: int_mild_curves
    description: One row per turbine and step of the wind, with its power in mild weather.
    config: {access: protected}
    data_tests:
      - has_grain: {name: one_mild_power_per_step, arguments: {columns: [turbine, from_wind_ms]}}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: from_wind_ms, description: "Where the step begins, at standard density"}
      - {name: usual_share, description: "The median power there, as a share of rated"}
      - {name: floor_share, description: Its tenth percentile}
      - {name: usual_rise, description: The median's rise to the next step}
      - {name: floor_rise, description: The tenth percentile's}

  - name: int_compared_days
    description: One row per turbine and day with enough wind to judge it by.
    config: {access: protected}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: day, description: "The day, in the farm's zone"}
      - {name: expected_h, description: "What its curve gives, in full-load hours"}
      - {name: others_share, description: The others' summed mean power}
      - {name: by_curve, description: Its shortfall against its own curve}
      - {name: by_sisters, description: "That, less what the other turbines' curves show"}
      - {name: by_power, description: Its shortfall against the others' power}
      - {name: is_pitched, description: Whether its pitch in partial load is off; null if that is not known}
      - {name: lasting, description: The shortfall of the three weeks around it}
      - {name: smallest_shortfall, description: The least that stands out on this turbine}

  - name: int_weak_spans
    description: One row per turbine and span of two weeks or more in which it was off its curve.
    config: {access: protected}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: is_standing, description: Whether it lasts to the end of the data}
      - {name: shortfall, description: As a share of what its curve gives}
      - {name: confirmed_share, description: How much of that the others' power shows}
      - {name: is_loss, description: "Whether it fell short; if not, its anemometer drifted"}
      - {name: least_top_share, description: "A flat top above this is the same weakness, and no cap"}
      - {name: first_day, description: Its first local day}
      - {name: last_day, description: Its last local day}
      - {name: first_slot, description: Its first slot}
      - {name: last_slot, description: Its last slot}

  - name: int_restrained_slots
    description: One row per turbine and slot that lost energy while it ran.
    config: {access: protected, contract: {enforced: true}}
    data_tests:
      - has_grain: {name: one_running_loss_per_slot, arguments: {columns: [turbine, slot]}}
      - is_a_running_loss: {name: every_loss_is_of_a_declared_kind, arguments: {column: loss}}
    columns:
      - {name: turbine, data_type: varchar, description: The turbine's name}
      - {name: slot, data_type: integer, description: The slot's number on the grid}
      - {name: loss, data_type: varchar, description: The kind of loss while running}
      - {name: episode, data_type: integer, description: The first slot of its episode}
      - {name: evidence, data_type: varchar, description: "setpoint, log, power or farm_power"}
      - {name: row_id, data_type: bigint, description: The log row}
      - {name: cap_share, data_type: double, description: "The level of its cap, if known, as a share of rated power"}
      - {name: power_share, data_type: double, description: "Mean power, as a share of rated"}
      - {name: wind_speed_ms, data_type: double, description: Mean wind speed}
      - {name: metered_s, data_type: integer, description: The seconds with a power reading}
      - {name: is_standing, data_type: boolean, description: Whether it lasts to the end of the data}
      - {name: lost_share, data_type: double, description: "What ice lost, as a share of rated power"}

  - name: int_farm_slots
    description: One row per slot, over the turbines that run free.
    config: {access: protected}
    columns:
      - {name: slot, description: The slot's number on the grid}
      - {name: period, description: The four-week period that it is built with}
      - {name: producing, description: How many produce}
      - {name: total_share, description: The sum of their shares of rated power}
      - {name: mean_share, description: The mean share of all that have a reading}

  - name: int_potential_power
    description: One row per turbine and slot in which it was stopped or held back.
    config: {access: protected}
    data_tests:
      - has_grain: {name: one_estimate_per_slot, arguments: {columns: [turbine, slot]}}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: slot, description: The slot's number on the grid}
      - {name: actual_share, description: "What it made, as a share of rated power"}
      - {name: stopped_s, description: "The seconds stopped; 0 in a run-up, and null if only held back"}
      - {name: by_neighbour, description: "Potential power by `neighbour`, as a share of rated"}
      - {name: by_farm_mean, description: "Potential power by `farm_mean`, as a share of rated"}
      - {name: by_density_curve, description: "Potential power by `density_curve`, as a share of rated"}
      - {name: by_power_curve, description: "Potential power by `power_curve`, as a share of rated"}
      - {name: by_weather_curve, description: "Potential power by `weather_curve`, as a share of rated"}
      - {name: by_farm_weather_curve, description: "Potential power by `farm_weather_curve`, as a share of rated"}
      - {name: method, description: The first method that has data}
      - {name: potential_share, description: Potential power by that method}

  - name: int_lost_energy
    description: One row per stopped segment, day and method of estimating its potential power.
    config: {access: protected}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: segment_at, description: The start of the segment}
      - {name: day, description: "The day of its slots, in the farm's zone"}
      - {name: method, description: The method}
      - {name: duration_h, description: Its length}
      - {name: lost_energy_mwh, description: The energy lost; null if unknown}
      - {name: lost_revenue, description: That energy's worth}

  - name: int_priced_timeline
    description: The timeline, with what each segment lost.
    config: {access: protected}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: started_at, description: "The start, in UTC"}
      - {name: ended_at, description: "The end, in UTC, which is not part of it"}
      - {name: duration_h, description: Its length}
      - {name: month, description: "The first day of its month, in the farm's zone"}
      - {name: event_id, description: "Its stop, if it is stopped"}
      - {name: original_iec_category, description: The category before any reallocation}
      - {name: iec_category, description: The IEC 61400-26 category}
      - {name: is_reallocated, description: Whether the site gave its category}
      - {name: is_probably_ice, description: Whether ice probably stopped it}
      - {name: evidence, description: What shows it stopped}
      - {name: code, description: The log's code}
      - {name: message, description: The log's text}
      - {name: file, description: The file of the row that it rests on}
      - {name: line, description: That row's line}
      - {name: lost_energy_mwh, description: The energy lost; null if unknown}
      - {name: lost_revenue, description: That energy's worth}
      - {name: lost_energy_unknown_h, description: The hours whose loss is unknown}

  - name: int_running_days
    description: One row per episode of running loss and local day.
    config: {access: protected}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: loss, description: The kind of loss while running}
      - {name: episode, description: The first slot of its episode}
      - {name: day, description: "The day, in the farm's zone"}
      - {name: month, description: "The first day of its month, in the farm's zone"}
      - {name: duration_h, description: Its length}
      - {name: energy_mwh, description: The energy produced}
      - {name: lost_energy_mwh, description: The energy lost; null if unknown}
      - {name: lost_revenue, description: That energy's worth}
      - {name: lost_energy_unknown_h, description: The hours whose loss is unknown}

  - name: int_daily_energy
    description: One row per turbine and local day with power readings.
    config: {access: protected}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: day, description: "The day, in the farm's zone"}
      - {name: month, description: "The first day of its month, in the farm's zone"}
      - {name: full_load_h, description: "Its energy, in hours at rated power"}
      - {name: energy_mwh, description: The energy produced}
      - {name: revenue, description: That energy's worth}
      - {name: metered_up_h, description: The hours with a power reading and no stop}
      - {name: cold_h, description: The hours in which it froze; null with no temperature}
      - {name: residual_mwh, description: "What its curve gives less what it made, while it ran free"}

  - name: int_daily_timeline
    description: The timeline, cut at the farm's midnights, with what each piece lost.
    config: {access: protected}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: started_at, description: "The start, in UTC"}
      - {name: ended_at, description: "The end, in UTC, which is not part of it"}
      - {name: duration_h, description: Its length}
      - {name: month, description: "The first day of its month, in the farm's zone"}
      - {name: event_id, description: "Its stop, if it is stopped"}
      - {name: original_iec_category, description: The category before any reallocation}
      - {name: iec_category, description: The IEC 61400-26 category}
      - {name: is_reallocated, description: Whether the site gave its category}
      - {name: is_probably_ice, description: Whether ice probably stopped it}
      - {name: evidence, description: What shows it stopped}
      - {name: code, description: The log's code}
      - {name: message, description: The log's text}
      - {name: file, description: The file of the row that it rests on}
      - {name: line, description: That row's line}
      - {name: lost_energy_mwh, description: The energy lost; null if unknown}
      - {name: lost_revenue, description: That energy's worth}
      - {name: lost_energy_unknown_h, description: The hours whose loss is unknown}
      - {name: day, description: "The day, in the farm's zone"}

  - name: int_meter_days
    description: One row per day that the meter covers.
    config: {access: protected}
    columns:
      - {name: day, description: "The day, in the farm's zone"}
      - {name: month, description: "The first day of its month, in the farm's zone"}
      - {name: metered_h, description: The hours that the meter covers}
      - {name: exported_mwh, description: What it read}
      - {name: revenue, description: That energy's worth}
      - {name: turbine_revenue, description: The worth of the turbines' energy in those hours}
      - {name: compared_h, description: The hours in which every turbine's energy is known too}
      - {name: turbine_energy_mwh, description: The turbines' energy in those}
      - {name: meter_energy_mwh, description: The meter's in those}
      - {name: electrical_loss_mwh, description: The first less the second}
      - {name: lost_revenue, description: That loss's worth}
