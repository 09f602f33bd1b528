# The models of this folder that others may use.
models:
  - name: int_signal_hours
    description: One row per turbine and hour. Each watched signal adds the columns `<signal>_mean`, `_least` and `_most`.
    config: {access: protected}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: hour_at, description: The start of the hour}
      - {name: reported_h, description: The time with readings}
      - {name: producing_h, description: The time with clear power}
      - {name: hour_share, description: "Mean power over the hour, as a share of rated"}
      - {name: power_share, description: The same while it produced}
      - {name: rotor_speed_rpm, description: Mean rotor speed while it produced}
      - {name: ambient_temp_c, description: Mean outside temperature}
      - {name: period, description: The four-week period that it is built with}
