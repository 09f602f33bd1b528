turbine_days:
  description: One row per turbine and local day. Any period's hours, energy and money are sums of these.
  data_tests:
    - {same_total: {name: days_hold_all_lost_energy, arguments: {total: sum(lost_energy_mwh), other: ref('downtime_catalogue'), other_total: sum(lost_energy_mwh)}}}
  columns:
    - turbine
    - day
    - observed_h
    - down_h
    - measured_h: {means: 'The hours whose production is known: from power readings or, in a month that has some or is all one stop, from a stop'}
    - energy_mwh
    - revenue: {means: 'Production at the price of its hour, at the turbine'}
    - lost_energy_mwh
    - lost_revenue
    - lost_energy_unknown_h
    - technical_up_h
    - technical_down_h
    - unclassified_h
    - maybe_up_h
    - maybe_down_h
    - <loss>_mwh
    - residual_mwh
    - potential_mwh
    - has_energy_availability
    - budget_mwh: {means: "Its share of the month's budget, by its rating and the hours that are accounted for"}
    - budget_potential_mwh
    - budget_revenue

stop_days:
  description: One row per stop, local day, category and log message.
  columns:
    - turbine
    - day
    - event_id
    - iec_category
    - code: {means: The log's status or alarm code}
    - message
    - started_at: {means: When it began on that day}
    - ended_at: {means: When it ended on that day}
    - duration_h
    - lost_energy_mwh
    - lost_revenue
    - lost_energy_unknown_h
    - is_probably_ice

loss_days:
  description: One row per episode of running loss and local day.
  columns:
    - turbine
    - day
    - loss
    - episode
    - started_at: {means: When it began on that day}
    - ended_at: {means: When it ended on that day}
    - duration_h: {means: The hours in which the turbine was held back}
    - lost_energy_mwh: {means: The energy lost; empty if unknown}
    - lost_revenue
    - lost_energy_unknown_h: {means: Hours whose loss is unknown}

work_days:
  description: One row per visit to a stop and local day.
  columns:
    - turbine
    - day
    - event_id
    - visit_id
    - maintenance_type
    - procedure
    - active_repair_h: {means: The visit's hours on that day; empty if its length is not known}

reallocation_days:
  description: One row per row of the site's reallocations, turbine, local day and category that it changed.
  columns:
    - turbine
    - day
    - started_at: {means: When the changed time began on that day}
    - original_iec_category
    - iec_category: {means: The category that the site gives}
    - reallocated_h
    - reason
    - author
    - file
    - line
    - event_id: {means: 'The stop, if `downtime.ice_stops_as` and no row reallocated it'}

meter_days:
  description: One row per local day that the meter covers.
  columns:
    - day
    - metered_h
    - exported_mwh
    - revenue: {means: That energy at the price of its hour}
    - turbine_revenue
    - compared_h: {type: double, unit: h, means: The hours of those in which every turbine's energy is known too}
    - turbine_energy_mwh
    - meter_energy_mwh
    - electrical_loss_mwh
    - lost_revenue: {means: That loss at the price of its hour}

meter_months:
  description: One row per month that the meter covers.
  columns:
    - month
    - turbine_energy_mwh
    - meter_energy_mwh
    - electrical_loss_mwh
    - coverage: {means: The share of the month that both the meter and all turbines cover}
    - exported_mwh
    - revenue: {means: That energy at the price of its hour}
