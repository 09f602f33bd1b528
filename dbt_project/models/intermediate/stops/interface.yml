# The models of this folder that others may use.
models:
  - name: int_months
    description: One row per calendar month of the data, in the farm's zone.
    config: {access: protected}
    columns:
      - {name: month, description: "The first day of its month, in the farm's zone"}
      - {name: started_at, description: "The start, in UTC"}
      - {name: ended_at, description: "The end, in UTC, which is not part of it"}

  - name: int_segments
    description: Each turbine's time, cut wherever its coverage, its stops or the month change.
    config: {access: protected}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: started_at, description: "The start, in UTC"}
      - {name: ended_at, description: "The end, in UTC, which is not part of it"}
      - {name: month, description: "The first day of its month, in the farm's zone"}
      - {name: is_observed, description: Whether a source says if it ran}
      - {name: evidence, description: "What shows it stopped (log, ready_s or inferred); null if it was not"}
      - {name: reallocated_to, description: The category that the site gives it}
      - {name: is_logged, description: Whether a log covers it}
      - {name: has_scada, description: Whether SCADA covers it}
      - {name: has_scada_stop, description: Whether SCADA shows it stopped}
      - {name: priority, description: "That of its category in `iec_categories`"}
      - {name: has_scheduled_stop, description: Whether the log has a scheduled stop in it}
      - {name: lacks_category, description: Whether a stop in it has no category}
      - {name: row_id, description: The log row that speaks for it}

  - name: int_stops
    description: One row per stop, a maximal span in which a turbine is stopped.
    config: {access: protected}
    data_tests:
      - spans_follow: {name: events_neither_overlap_nor_touch}
    columns:
      - {name: event_id, description: The stop}
      - {name: turbine, description: The turbine's name}
      - {name: started_at, description: "The start, in UTC"}
      - {name: ended_at, description: "The end, in UTC, which is not part of it"}
      - {name: duration_h, description: Its length}
      - {name: began_as, description: The kind of work that its first category calls for}
      - {name: categories, description: All that its sources give it}
      - {name: is_open, description: Whether it lasts to the end of the turbine's data}

  - name: int_stop_alarms
    description: One row per stop and log row that speaks of it.
    config: {access: protected}
    columns:
      - {name: event_id, description: The stop}
      - {name: row_id, description: The log row}
      - {name: started_at, description: "The start, in UTC"}
      - {name: is_fault, description: Whether its category is that of a fault}
      - {name: is_scheduled, description: Whether it is that of scheduled work}

  - name: int_observed_stretches
    description: One row per turbine and stretch of observed time, bridging holes of up to a day.
    config: {access: protected}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: started_at, description: "The start, in UTC"}
      - {name: ended_at, description: "The end, in UTC, which is not part of it"}

  - name: int_disagreements
    description: One row per span of a turbine's time in which its sources disagree.
    config: {access: protected, contract: {enforced: true}}
    columns:
      - {name: doubt_id, data_type: bigint, description: The doubt}
      - {name: kind, data_type: varchar, description: "One of `doubt_kinds`"}
      - {name: turbine, data_type: varchar, description: The turbine's name}
      - {name: started_at, data_type: timestamp, description: "The start, in UTC"}
      - {name: ended_at, data_type: timestamp, description: "The end, in UTC, which is not part of it"}
      - {name: hours, data_type: double, description: The hours that it is about}
      - {name: overruled_h, data_type: double, description: The hours in which a source was overruled}
      - {name: finding, data_type: varchar, description: "What was found, and how it was settled"}
      - {name: maybe_up_from, data_type: timestamp, description: "From here, stopped time that SCADA does not confirm may have been running"}
      - {name: maybe_up_to, data_type: timestamp, description: Up to here}
      - {name: maybe_down_from, data_type: timestamp, description: "From here, generating time may have been a stop"}
      - {name: maybe_down_to, data_type: timestamp, description: Up to here}
      - {name: may_hide_in_scada, data_type: boolean, description: Whether that holds also where there is SCADA}
      - {name: file, data_type: varchar, description: The file of the row that it rests on}
      - {name: line, data_type: bigint, description: That row's line}
      - {name: named_turbine, data_type: varchar, description: "The turbine, unless the doubt is about a whole source"}
      - {name: cure, data_type: varchar, description: "What would cure it, if its kind does not say"}

  - name: int_days
    description: One row per calendar day in the farm's zone.
    config: {access: protected}
    columns:
      - {name: day, description: "The day, in the farm's zone"}
      - {name: month, description: "The first day of its month, in the farm's zone"}
      - {name: started_at, description: "The start, in UTC"}
      - {name: ended_at, description: "The end, in UTC, which is not part of it"}
