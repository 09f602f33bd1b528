hourly_conditions:
  description: 'One row per hour of the farm''s data: its waves, and what a running turbine makes.'
  is_published: false
  columns:
    - hour_at
    - wind_speed_ms
    - wave_height_m
    - potential_share

site_hours:
  description: One row per past hour with wind or waves.
  is_published: false
  columns:
    - hour_at
    - wind_speed_ms
    - wave_height_m

intervention_statistics:
  description: Frequency, downtime, repair time, technicians and visits by maintenance type, procedure, assembly, severity and class of repair.
  columns:
    - grouped_by
    - label
    - interventions
    - per_turbine_year
    - mean_time_between_h
    - mean_downtime_h
    - mean_active_repair_h
    - mean_technicians
    - mean_visits
    - downtime_h
    - lost_energy_mwh
    - lost_energy_unknown_h
    - jobs
    - downtime_per_job_h
    - alone
    - mean_downtime_alone_h
    - mean_downtime_shared_h

jobs:
  description: One row per job that stopped a turbine, in one stop or several.
  columns:
    - job_id
    - turbine
    - started_at
    - ended_at
    - maintenance_type
    - procedure
    - work_orders
    - stops
    - visits
    - downtime_h
    - active_repair_h
    - material_cost
    - lost_energy_mwh
    - lost_energy_unknown_h

procedure_assemblies:
  description: One row per procedure that names no assembly, and assembly that its repairs were on.
  columns:
    - procedure
    - assembly
    - interventions

open_work:
  description: Turbines that are stopped now, and tasks that are still open.
  columns:
    - turbine
    - is_stopped
    - since: {type: timestamp, means: Since when}
    - assembly
    - work_order
    - maintenance_type
    - wording
    - iec_category
    - known_until
    - code
    - due_by
    - not_before
    - planned_h
    - is_mandatory

repair_visits:
  description: One row per visit of a repair that a night shift could change.
  is_published: false
  columns:
    - event_id
    - turbine
    - failed_at
    - restarted_at
    - work_from
    - work_to
    - technicians: {type: double, means: The most technicians on the turbine at once}

stops_without_work:
  description: Long stops with no visit.
  columns:
    - event_id
    - turbine
    - started_at
    - ended_at
    - duration_h
    - iec_category
    - message
    - lost_energy_mwh
    - lost_energy_unknown_h

task_types:
  description: The site's task types, their counts, and the kinds that they map to.
  columns:
    - task_type
    - maintenance_type
    - tasks

text_assemblies:
  description: One row per distinct text that a rule gives an assembly.
  is_published: false
  columns:
    - wording
    - assembly
    - rule: {means: The rule that gave the assembly}
    - has_several_assemblies

visits:
  description: One row per visit of a crew to a turbine, with its evidence and its downtime event.
  columns:
    - visit_id
    - turbine
    - started_at
    - ended_at
    - duration_h
    - technicians: {type: double, means: The most technicians on the turbine at once}
    - evidence: {means: 'What shows it: transfers, work_orders or log'}
    - event_id: {means: 'The downtime event that it belongs to, if any'}

work_by_assembly:
  description: Corrective tasks counted by assembly, with or without downtime.
  columns:
    - assembly
    - tasks
    - turbines
    - material_cost

work_orders:
  description: One row per task, with its kind, its assembly and the rule that gave it.
  columns:
    - turbine
    - work_order
    - task_type
    - maintenance_type
    - procedure
    - description
    - assembly
    - assembly_from
    - assembly_rule
    - has_several_assemblies
    - opened_at
    - closed_at
    - material_cost
    - file
    - line
    - due_by
    - not_before
    - planned_h
    - is_mandatory
    - is_open: {means: Whether it is still to be done}

work_period:
  description: 'One row: the time that the work records cover.'
  is_published: false
  columns:
    - started_at
    - ended_at

work_without_downtime:
  description: Work that belongs to no downtime event.
  columns:
    - started_at
    - ended_at
    - turbine
    - work_order
    - maintenance_type
    - procedure
    - description
    - assembly
    - material_cost
    - visits
    - active_repair_h
    - is_observed
