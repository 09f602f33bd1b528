# The models of this folder that others may use, besides `data_span`.
models:
  - name: int_slot_grid
    description: One row, the grid on which turbines are compared.
    config: {access: protected}
    columns:
      - {name: slot_s, description: The length of a slot}
      - {name: origin_s, description: Slot 0 begins so long after the epoch}
      - {name: is_regular, description: Whether each reading is one slot}
      - {name: fit_every, description: "Of a long record, every so many slots serve to fit lines"}

  - name: int_scada_digests
    description: A digest of each day's SCADA. The models that are built by period start again where it changes.
    config: {access: protected}
    columns:
      - {name: day, description: "The day, in UTC"}
      - {name: digest, description: It differs once the readings of that day may have}

  - name: int_slots
    description: One row per turbine and slot with SCADA.
    config: {access: protected}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: machine, description: "The machine that stood there: the turbine's name, unless it was since repowered"}
      - {name: slot, description: The slot's number on the grid}
      - {name: period, description: The four-week period that it is built with}
      - {name: power_share, description: "Mean power, as a share of rated"}
      - {name: metered_s, description: The seconds with a power reading}
      - {name: wind_speed_ms, description: Mean wind speed}
      - {name: setpoint_share, description: "The mean set-point, as a share of rated power"}
      - {name: ambient_temp_c, description: Mean outside temperature}
      - {name: pitch_deg, description: Mean blade pitch}
      - {name: rotor_speed_rpm, description: Mean rotor speed}
      - {name: wind_direction_deg, description: Mean wind direction}
      - {name: is_ready, description: Whether it was ready throughout; null if SCADA does not say}

  - name: int_slot_totals
    description: One row per slot with a power reading, over all turbines.
    config: {access: protected}
    columns:
      - {name: slot, description: The slot's number on the grid}
      - {name: period, description: The four-week period that it is built with}
      - {name: wind_speed_ms, description: Mean wind speed}
      - {name: told_to_hold, description: The producing turbines with a lowered set-point}
      - {name: metered, description: The turbines with a power reading}
      - {name: metered_share, description: The sum of their shares of rated power}
      - {name: producing, description: The turbines that produce}
      - {name: producing_share, description: The sum of their shares of rated power}
      - {name: day, description: "The day, in the farm's zone"}
