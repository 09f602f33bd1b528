description: One row per movement of a crew onto or off a turbine, and per work order that it serves.
listed_at: 5
key: [turbine, time, direction, work_order]
on_conflict: last_file
columns:
  turbine: {type: turbine, required: true, description: The turbine}
  time: {type: time, required: true, description: When the crew moved, aliases: [transfer time, timestamp, date, datetime]}
  direction:
    type: category
    required: true
    description: Onto the turbine or off it
    aliases: [movement, stop type]
    values:
      drop_off: [dropped off, drop]
      pick_up: [picked up, collect]
  work_order:
    type: text
    description: The order served
    aliases: [order, order no, order number, work order no, work order number, wo]
  technicians: {type: number, range: [1, 60], description: People moved, aliases: [pax, crew size, persons]}
  vessel: {type: text, description: The vessel's name, aliases: [vessel name]}
  acknowledged:
    type: boolean
    description: Whether it took place, and was not only planned. True where the file has no such column; an empty cell is false
    if_absent: true
    aliases: [confirmed]
    values:
      "true": [acknowledged, confirmed]
      "false": [planned, unacknowledged]
