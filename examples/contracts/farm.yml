# The worked farm under two contracts. docs/contracts.md works out its figures.
name: Worked example
timezone: Europe/London
simulated: true
currency: GBP

sources:
  turbines: [{path: ../worked-farm/turbines.csv}]
  scada: [{path: ../worked-farm/scada.csv, timezone: UTC}]
  work_orders:
    - path: ../worked-farm/work_orders.csv
      columns: {work_order: Order No, turbine: WTG, task_type: Task Type, procedure: Work Procedure}
  transfers:
    - path: ../worked-farm/transfers.csv
      columns: {work_order: Order No, turbine: WTG, time: Transfer Time, direction: Movement, technicians: PAX}
  reallocations: [{path: reallocations.csv}]
  budget: [{path: budget.csv}]
  prices: [{path: prices.csv}]

task_types:
  annual_service: [Annual Service]
  inspection: [Statutory Inspection]
  balance_of_plant: [Corrective - BoP]

contracts:
  By time:
    guarantee: 0.97
    starts_on: 2023-04-01
    available: [force_majeure]
    service_allowance_h: 8
    compensation: {per_point: 1000, cap: 50000}
  By energy:
    basis: energy
    guarantee: 0.97
    starts_on: 2023-04-01
    left_out: [force_majeure]
    service_allowance_h: 8
    compensation: {per_mwh: 80, cap: 3000}
