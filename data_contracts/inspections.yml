description: One row per inspection of a component.
listed_at: 7
key: [turbine, component, time]
on_conflict: last_file
columns:
  turbine: {type: turbine, required: true, description: The turbine, may_be_location: true}
  component: {type: text, required: true, description: The component inspected}
  time: {type: time, required: true, description: When, aliases: [timestamp, date, datetime, inspection date]}
  finding: {type: text, description: What was found, aliases: [result]}
  degradation: {type: number, range: [0, 1], description: "Damage from 0 (new) to 1 (failed)"}
  crack_mm: {type: number, unit: mm, range: [0, 100000], description: Measured crack size, aliases: [crack, crack size, crack length]}
  fault_confirmed: {type: boolean, description: Whether a suspected fault was there, aliases: [confirmed]}
