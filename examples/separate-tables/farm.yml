# The worked farm's made-up work records, split into the five tables that a marine coordination system exports.
name: Worked example, in separate tables
timezone: Europe/London
simulated: true

sources:
  turbines:
    - path: ../worked-farm/turbines.csv
  scada:
    - path: ../worked-farm/scada.csv
      timezone: UTC
  work_orders:
    - path: tasks.csv
      lookups:
        - {path: task_types.csv, key: Type ID, their_key: ID}
        - {path: procedures.csv, key: Procedure ID, their_key: ID}
      columns:
        task_type: Name
        procedure: procedures.Name  # the second column called Name takes its file's name
  transfers:
    - path: planned_movements.csv
      lookups:
        - {path: vessel_stops.csv, key: Stop ID}
        - {path: tasks.csv, key: Task ID}

task_types:
  annual_service: [Annual Service]
  inspection: [Statutory Inspection]
  balance_of_plant: [Corrective - BoP]
