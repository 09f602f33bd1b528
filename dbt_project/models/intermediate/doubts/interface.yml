# The models of this folder that others may use.
models:
  - name: int_doubtful_time
    description: One row per unsettled doubt and part of a segment that it could move.
    config: {access: protected}
    columns:
      - {name: doubt_id, description: The doubt}
      - {name: turbine, description: The turbine's name}
      - {name: month, description: "The first day of its month, in the farm's zone"}
      - {name: is_stopped, description: "Whether it counts as stopped, and may have been running; else the reverse"}
      - {name: started_at, description: "The start, in UTC"}
      - {name: ended_at, description: "The end, in UTC, which is not part of it"}

  - name: int_doubts
    description: One row per doubt, of any kind.
    config: {access: protected, contract: {enforced: true}}
    columns:
      - {name: turbine, data_type: varchar, description: "The turbine, unless it is about the whole farm or a source"}
      - {name: kind, data_type: varchar, description: "One of `doubt_kinds`"}
      - {name: started_at, data_type: timestamp, description: "The start, in UTC"}
      - {name: ended_at, data_type: timestamp, description: "The end, in UTC, which is not part of it"}
      - {name: hours, data_type: double, description: The hours that it is about}
      - {name: finding, data_type: varchar, description: "What was found, and how it was settled"}
      - {name: cure, data_type: varchar, description: "What would cure it, if its kind does not say"}
      - {name: file, data_type: varchar, description: The file of the row that it rests on}
      - {name: line, data_type: bigint, description: That row's line}
      - {name: overruled_h, data_type: double, description: The hours in which a source was overruled}
      - {name: maybe_up_h, data_type: double, description: Stopped hours that may have been running}
      - {name: maybe_down_h, data_type: double, description: Generating hours that may have been a stop}

  - name: int_doubtful_days
    description: One row per turbine and day with hours that unsettled doubts could move.
    config: {access: protected}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: day, description: "The day, in the farm's zone"}
      - {name: maybe_up_h, description: Unsettled hours that count as down}
      - {name: maybe_down_h, description: Unsettled hours that count as up}
