name: Worked example
timezone: Europe/London
simulated: true

sources:
  turbines:
    - path: turbines.csv
  scada:
    - path: scada.csv
      timezone: UTC
  work_orders:
    - path: work_orders.csv
      columns:
        work_order: Order No
        turbine: WTG
        task_type: Task Type
        procedure: Work Procedure
        description: Task Description
  transfers:
    - path: transfers.csv
      columns:
        work_order: Order No
        turbine: WTG
        time: Transfer Time
        direction: Movement
        technicians: PAX

# The site's own task types, by kind. The kinds' own names need no entry; `retrofit` is the fifth.
task_types:
  annual_service: [Annual Service]
  inspection: [Statutory Inspection]
  balance_of_plant: [Corrective - BoP]
