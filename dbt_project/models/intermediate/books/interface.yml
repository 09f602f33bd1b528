# The models of this folder that others may use.
models:
  - name: int_turbine_days
    description: One row per turbine and day.
    config: {access: protected}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: day, description: "The day, in the farm's zone"}
      - {name: month, description: "The first day of its month, in the farm's zone"}
      - {name: up_h, description: Generating hours}
      - {name: down_h, description: Stopped hours}
      - {name: observed_h, description: Both}
      - {name: technical_up_h, description: Hours that count as technically available}
      - {name: technical_down_h, description: Hours that count as technically down}
      - {name: unclassified_h, description: Stopped hours with no category}
      - {name: lost_energy_mwh, description: The energy lost; null if unknown}
      - {name: lost_revenue, description: That energy's worth}
      - {name: lost_energy_unknown_h, description: The hours whose loss is unknown}
      - {name: excused_mwh, description: Energy lost in stops that count as technically available}
      - {name: technical_loss_mwh, description: Energy lost in those that count as down}
      - {name: full_load_h, description: "The energy produced, in hours at rated power"}
      - {name: energy_mwh, description: The energy produced}
      - {name: revenue, description: That energy's worth}
      - {name: metered_up_h, description: The hours with a power reading and no stop}
      - {name: cold_h, description: The hours in which it froze; null with no temperature}
      - {name: residual_mwh, description: "What its curve gives less what it made, while it ran free"}
      - {name: maybe_up_h, description: Unsettled hours that count as down}
      - {name: maybe_down_h, description: Unsettled hours that count as up}
      - {name: is_balanced, description: Whether its month's production is known}
      - {name: measured_h, description: The hours whose production is known}
      - {name: accounted_h, description: Those whose loss is known too}
      - {name: has_energy_availability, description: Whether its month is measured well enough for a ratio of energies}

  - name: int_day_budgets
    description: One row per turbine and day with a budget.
    config: {access: protected}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: day, description: "The day, in the farm's zone"}
      - {name: month, description: "The first day of its month, in the farm's zone"}
      - {name: month_budget_mwh, description: The whole farm's budget for the month}
      - {name: budget_availability, description: The availability that it assumes}
      - {name: share, description: This row's share of it}
      - {name: price_per_mwh, description: The month's mean price}
