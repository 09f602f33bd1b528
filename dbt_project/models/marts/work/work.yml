models:
  - name: visits
    description: One row per visit of a crew to a turbine, with its evidence and its downtime event.
  - name: work_orders
    description: One row per task, with its kind, its assembly and the rule that gave it.
  - name: work_by_assembly
    description: Corrective tasks counted by assembly, with or without downtime.
  - name: task_types
    description: The site's task types, their counts, and the kinds that they map to.
  - name: work_without_downtime
    description: Work that belongs to no downtime event.
  - name: open_work
    description: Turbines that are stopped now, and tasks that are still open.
  - name: stops_without_work
    description: Long stops with no visit.
  - name: intervention_statistics
    description: Frequency, downtime, repair time, technicians and visits by maintenance type, procedure, assembly and severity.
