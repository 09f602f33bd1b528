# The models of this folder that others may use, besides `failure_definitions`.
models:
  - name: int_outside_stops
    description: One row per forced outage that is no component's.
    config: {access: protected}
    columns:
      - {name: event_id, description: The stop}
      - {name: cause, description: What began it}

  - name: int_failure_candidates
    description: Each definition's failures before its three limits.
    config: {access: protected}
    columns:
      - {name: definition, description: The failure definition}
      - {name: event_id, description: "Its stop, if it has one"}
      - {name: assembly, description: The assembly}
      - {name: procedure, description: The procedure}
      - {name: turbine, description: The turbine's name}
      - {name: started_at, description: "The start, in UTC"}
      - {name: ended_at, description: "The end, in UTC, which is not part of it"}
      - {name: duration_h, description: Its length}
      - {name: active_repair_h, description: The summed length of its visits}
      - {name: repair_class, description: "Its severity, with manual restarts set apart"}
      - {name: severity_by_cost, description: Its severity by the cost of its parts}
      - {name: grouping_key, description: Only those that share it can be grouped}

  - name: int_failures
    description: One row per definition and failure, with no price.
    config: {access: protected}
    columns:
      - {name: failure_id, description: A number for this build alone}
      - {name: definition, description: The failure definition}
      - {name: turbine, description: The turbine's name}
      - {name: started_at, description: "The start, in UTC"}
      - {name: ended_at, description: "The end, in UTC, which is not part of it"}
      - {name: event_id, description: Its first stop}
      - {name: event_ids, description: All its stops; null stands for a repair with none}
      - {name: events, description: How many stops it has}
      - {name: downtime_h, description: Their summed length}
      - {name: active_repair_h, description: The summed length of its visits}
      - {name: assembly, description: The assembly}
      - {name: is_chosen, description: Whether its definition feeds the models}
      - {name: repair_class, description: "Its severity, with manual restarts set apart"}
      - {name: severity_by_cost, description: Its severity by the cost of its parts}
