lost_energy_methods:
  description: Hours and lost energy by turbine and method of estimating potential power.
  columns:
    - turbine
    - method
    - duration_h
    - lost_energy_mwh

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
