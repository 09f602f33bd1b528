description: Lists of work orders from IBM Maximo, with its screen titles or its attribute names
tables:
  work_orders:
    headings: [WONUM | Work Order, LOCATION, WORKTYPE]
    settings:
      aliases:
        turbine: LOCATION
        work_order: [WONUM, Work Order]
        task_type: WORKTYPE
        description: DESCRIPTION
        procedure: [JPNUM, Job Plan]
        # What happened comes before what was reported.
        opened_at: [ACTSTART, Actual Start, Actual Start Date, REPORTDATE, Reported Date]
        closed_at: [ACTFINISH, Actual Finish, Actual Finish Date]
        material_cost: [ACTMATCOST, Actual Material Cost]
task_types:
  corrective: [CM, EM]
  annual_service: [PM]
  inspection: [INSP, CAL]
  retrofit: [CP, MOD]
