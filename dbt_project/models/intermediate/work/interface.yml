# The models of this folder that others may use, besides `text_assemblies` and `work_period`.
models:
  - name: int_tasks
    description: One row per task of a work order, with its kind and its assembly.
    config: {access: protected}
    data_tests:
      - has_grain: {name: one_row_per_task, arguments: {columns: [task_id]}}
    columns:
      - {name: task_id, description: The task}
      - {name: turbine, description: The turbine's name}
      - {name: work_order, description: The order's number}
      - {name: task_type, description: As the site writes it}
      - {name: kind, description: "The kind of work; null where `task_types` does not map its type"}
      - {name: procedure, description: The procedure}
      - {name: description, description: The order's own description}
      - {name: assembly_text, description: The order's own assembly column}
      - {name: opened_at, description: As the order gives it}
      - {name: closed_at, description: As the order gives it}
      - {name: started_at, description: The first time at which its work may lie}
      - {name: opened_by, description: The last time at which it may have opened}
      - {name: ended_at, description: The last time at which its work may lie}
      - {name: has_length, description: Whether its times give a length of work}
      - {name: material_cost, description: The cost of its parts}
      - {name: is_fault_finding, description: Whether it only looked for a fault}
      - {name: is_retrofit_or_service, description: Whether its text is that of a retrofit or a service}
      - {name: has_jack_up, description: Whether it needed a jack-up vessel}
      - {name: is_manual_restart, description: Whether it only restarted the turbine}
      - {name: due_by, description: The day by which it must be done}
      - {name: not_before, description: The first day on which it may be}
      - {name: planned_h, description: The hours that it should take}
      - {name: is_mandatory, description: Whether it must keep its date}
      - {name: is_open, description: Whether it is still to be done}
      - {name: file, description: The file of the row that it rests on}
      - {name: line, description: That row's line}
      - {name: assembly, description: The assembly}
      - {name: assembly_from, description: Which text named the assembly}
      - {name: assembly_rule, description: The rule that matched that text}
      - {name: has_several_assemblies, description: Whether it names more than one assembly}

  - name: int_visits
    description: One row per visit, from the best evidence that there is.
    config: {access: protected}
    columns:
      - {name: visit_id, description: The visit}
      - {name: turbine, description: The turbine's name}
      - {name: started_at, description: Null after a lone pick-up}
      - {name: ended_at, description: Null after a lone drop-off}
      - {name: is_paired, description: Whether both its ends are known}
      - {name: technicians, description: The most technicians on the turbine at once}
      - {name: has_jack_up, description: Whether it needed a jack-up vessel}
      - {name: work_orders, description: Those that its transfers name}
      - {name: evidence, description: "transfers, work_orders or log"}
      - {name: has_length, description: Whether its length is known}
      - {name: from_at, description: From here its stop is looked for}
      - {name: to_at, description: Up to here}
      - {name: task_ids, description: The tasks whose times show it}

  - name: int_visit_tasks
    description: One row per visit and task done in it.
    config: {access: protected}
    columns:
      - {name: visit_id, description: The visit}
      - {name: task_id, description: The task}

  - name: int_stop_visits
    description: One row per visit and stop that it belongs to.
    config: {access: protected}
    columns:
      - {name: visit_id, description: The visit}
      - {name: event_id, description: The stop}
      - {name: evidence, description: "transfers, work_orders or log"}
      - {name: is_paired, description: Whether both its ends are known}
      - {name: technicians, description: The most technicians on the turbine at once}
      - {name: has_jack_up, description: Whether it needed a jack-up vessel}
      - {name: started_at, description: "The start, in UTC"}
      - {name: ended_at, description: "The end, in UTC, which is not part of it"}
      - {name: has_length, description: Whether its length is known}
      - {name: stops_spanned, description: "How many stops its order spans, if only a repair's order shows it"}
      - {name: reason, description: Why an order joins this stop}

  - name: int_timeline
    description: One row per segment, with the category of its seconds.
    config: {access: protected}
    data_tests:
      - spans_follow: {name: every_second_has_one_category, arguments: {gapless: true}}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: started_at, description: "The start, in UTC"}
      - {name: ended_at, description: "The end, in UTC, which is not part of it"}
      - {name: duration_h, description: Its length}
      - {name: month, description: "The first day of its month, in the farm's zone"}
      - {name: event_id, description: "Its stop, if it is stopped"}
      - {name: original_iec_category, description: The category before any reallocation}
      - {name: iec_category, description: The IEC 61400-26 category}
      - {name: is_reallocated, description: Whether the site gave its category}
      - {name: is_probably_ice, description: Whether ice probably stopped it}
      - {name: evidence, description: What shows it stopped}
      - {name: code, description: The log's code}
      - {name: message, description: The log's text}
      - {name: file, description: The file of the row that it rests on}
      - {name: line, description: That row's line}

  - name: int_stop_tasks
    description: One row per stop and task done in it.
    config: {access: protected}
    columns:
      - {name: event_id, description: The stop}
      - {name: task_id, description: Null where no order speaks}
      - {name: is_confirmed, description: Whether a visit with both its ends shows it}
      - {name: started_at, description: That of its first visit}
      - {name: kind, description: The kind of work}
      - {name: work_order, description: The order's number}
      - {name: procedure, description: The procedure}
      - {name: description, description: The order's own description}
      - {name: is_fault_finding, description: Whether it only looked for a fault}
      - {name: is_retrofit_or_service, description: Whether its text is that of a retrofit or a service}
      - {name: has_jack_up, description: Whether it needed a jack-up vessel}
      - {name: is_manual_restart, description: Whether it only restarted the turbine}
      - {name: material_cost, description: The cost of its parts}
      - {name: is_scheduled, description: Whether its kind is scheduled}
      - {name: place, description: 1 for the stop's foremost task}
      - {name: assembly, description: The assembly}
      - {name: assembly_rule, description: The rule that matched that text}
      - {name: has_several_assemblies, description: Whether it names more than one assembly}
      - {name: assembly_from, description: Which text named the assembly}

  - name: int_explained_stops
    description: One row per stop, with its cause and its work, but no price.
    config: {access: protected}
    columns:
      - {name: event_id, description: The stop}
      - {name: turbine, description: The turbine's name}
      - {name: started_at, description: "The start, in UTC"}
      - {name: ended_at, description: "The end, in UTC, which is not part of it"}
      - {name: duration_h, description: Its length}
      - {name: began_as, description: The kind of work that its first category calls for}
      - {name: is_open, description: Whether it lasts to the end of the turbine's data}
      - {name: forced_outage_h, description: Its hours of forced outage}
      - {name: reallocated_h, description: Its hours whose category the site gave}
      - {name: evidence, description: The best that shows it}
      - {name: iec_category, description: The category with most of its time}
      - {name: original_iec_category, description: The category before any reallocation}
      - {name: code, description: The log's code}
      - {name: message, description: The log's text}
      - {name: file, description: The file of the row that it rests on}
      - {name: line, description: That row's line}
      - {name: alarm, description: The text of the log row that says best what broke}
      - {name: work_orders, description: Those worked on in it}
      - {name: procedure, description: The procedure}
      - {name: description, description: The order's own description}
      - {name: material_cost, description: The cost of its parts}
      - {name: procedures, description: How many different ones it had}
      - {name: has_jack_up, description: Whether it needed a jack-up vessel}
      - {name: maintenance_type, description: The kind of its work}
      - {name: is_scheduled, description: Whether that is scheduled}
      - {name: is_repair_time_known, description: Whether every visit has a length}
      - {name: technicians, description: The most technicians on the turbine at once}
      - {name: visit_evidence, description: The best that shows a visit}
      - {name: severity, description: That of its procedure}
      - {name: severity_by_cost, description: Its severity by the cost of its parts}
      - {name: repair_class, description: "Its severity, with manual restarts set apart"}
      - {name: job_id, description: The first stop of its job}
      - {name: visits, description: How many it had}
      - {name: active_repair_h, description: The summed length of its visits}
      - {name: assembly, description: The assembly}
      - {name: assembly_from, description: Which text named the assembly}
      - {name: assembly_rule, description: The rule that matched that text}
      - {name: is_probably_ice, description: Whether ice probably stopped it}
      - {name: has_several_assemblies, description: Whether it names more than one assembly}

  - name: int_loose_work
    description: One row per task, or visit with no task, that belongs to no stop.
    config: {access: protected}
    columns:
      - {name: turbine, description: The turbine's name}
      - {name: task_id, description: The task}
      - {name: started_at, description: "The start, in UTC"}
      - {name: ended_at, description: "The end, in UTC, which is not part of it"}
      - {name: visits, description: How many it took}
      - {name: active_repair_h, description: The summed length of its visits}
      - {name: is_observed, description: Whether a source says if the turbine ran then}
