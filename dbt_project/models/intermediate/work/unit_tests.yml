unit_tests:
  - name: severity_follows_the_medians_of_a_procedure
    model: int_severities
    given:
      - input: ref('int_stops')
        format: csv
        rows: |
          event_id,duration_h
          1,24
          2,360
          3,168
          4,24
          5,384
          6,24
          7,24
          8,1416
      - input: ref('int_interventions')
        format: csv
        rows: |
          event_id,maintenance_type,procedure,technicians,visit_days,has_jack_up,material_cost,is_manual_restart
          1,corrective,Pump,2,1,false,999,false
          2,corrective,PUMP,2,1,false,10000,false
          3,corrective,Reset,3,1,false,,true
          4,corrective,Blade,2,1,true,10001,false
          5,corrective,,2,1,false,,false
          6,corrective,Top up,2,1,false,,false
          7,corrective,Top up,2,1,false,,false
          8,corrective,Top up,8,9,false,,false
    expect:
      format: csv
      rows: |
        event_id,severity,severity_by_cost,repair_class
        1,major,minor,major
        2,major,major,major
        3,minor,,manual_restart
        4,replacement,replacement,replacement
        5,replacement,,replacement
        6,minor,,minor
        7,minor,,minor
        8,minor,,minor

  - name: a_stops_category_is_the_one_with_most_of_its_time_and_a_tie_goes_to_the_graver
    model: int_stop_causes
    given:
      - &categories {input: "ref('iec_categories')"}
      - &no_alarms {input: "ref('int_stop_alarms')", rows: []}
      - &no_events {input: "ref('stg_events')", rows: []}
      - &no_texts {input: "ref('text_assemblies')", rows: []}
      - &no_assemblies {input: "ref('stg_assemblies')", rows: []}
      - {input: "ref('int_stops')", rows: [{event_id: 1}, {event_id: 2}, {event_id: 3}]}
      - input: ref('int_timeline')
        format: csv
        rows: |
          event_id,duration_h,iec_category,original_iec_category
          1,2,requested_shutdown,requested_shutdown
          1,3,forced_outage,forced_outage
          1,2,requested_shutdown,requested_shutdown
          2,2,scheduled_maintenance,scheduled_maintenance
          2,2,forced_outage,forced_outage
          3,5,force_majeure,forced_outage
    expect:
      format: csv
      rows: |
        event_id,iec_category,original_iec_category
        1,requested_shutdown,requested_shutdown
        2,forced_outage,forced_outage
        3,force_majeure,forced_outage

  - name: a_stop_is_named_after_the_fault_that_began_it_or_else_the_row_with_most_of_its_time
    model: int_stop_causes
    given:
      - *categories
      - *no_alarms
      - *no_events
      - *no_texts
      - *no_assemblies
      - input: ref('int_stops')
        rows:
          - {event_id: 1, began_as: corrective}
          - {event_id: 2, began_as: scheduled}
          - {event_id: 3}
          - {event_id: 4, began_as: corrective}
      - input: ref('int_timeline')
        format: csv
        rows: |
          event_id,started_at,duration_h,iec_category,original_iec_category,message,file
          1,2023-01-01 00:00,1,forced_outage,forced_outage,Yaw motor overload,log
          1,2023-01-01 01:00,2,forced_outage,forced_outage,Safety chain open,log
          2,2023-01-02 00:00,1,scheduled_maintenance,scheduled_maintenance,Service key,log
          2,2023-01-02 01:00,1,forced_outage,forced_outage,Emergency stop,log
          2,2023-01-02 02:00,6,scheduled_maintenance,scheduled_maintenance,Manual stop,log
          3,2023-01-03 00:00,9,unclassified,unclassified,,
          3,2023-01-03 09:00,1,requested_shutdown,requested_shutdown,Remote stop,log
          4,2023-01-04 00:00,1,forced_outage,forced_outage,Pitch fault,log
          4,2023-01-04 01:00,9,requested_shutdown,requested_shutdown,Remote stop,log
    expect:
      rows:
        - {event_id: 1, message: Yaw motor overload}
        - {event_id: 2, message: Manual stop}
        - {event_id: 3, message: Remote stop}
        - {event_id: 4, message: Pitch fault}

  - name: a_stops_alarm_is_a_fault_first_then_one_that_names_a_component_then_the_earliest
    model: int_stop_causes
    given:
      - *categories
      - {input: "ref('int_stops')", rows: [{event_id: 1}]}
      - input: ref('int_timeline')
        rows: [{event_id: 1, iec_category: forced_outage, original_iec_category: forced_outage}]
      - input: ref('int_stop_alarms')
        rows:
          - {event_id: 1, row_id: 1, started_at: "2023-01-01 01:00", is_fault: false}
          - {event_id: 1, row_id: 2, started_at: "2023-01-01 02:00", is_fault: true}
          - {event_id: 1, row_id: 3, started_at: "2023-01-01 03:00", is_fault: true}
          - {event_id: 1, row_id: 4, started_at: "2023-01-01 04:00", is_fault: true}
      - input: ref('stg_events')
        rows:
          - {row_id: 1, message: Gear oil low}
          - {row_id: 2, message: Grid loss}
          - {row_id: 3, message: Yaw error}
          - {row_id: 4, message: Gear oil low}
      - input: ref('text_assemblies')
        rows:
          - {wording: Gear oil low, assembly: gearbox}
          - {wording: Grid loss, assembly: grid}
          - {wording: Yaw error, assembly: yaw_system}
      - input: ref('stg_assemblies')
        rows:
          - {assembly: gearbox, is_component: true}
          - {assembly: grid, is_component: false}
          - {assembly: yaw_system, is_component: true}
    expect:
      rows: [{alarm: Yaw error, assembly: yaw_system}]

  - name: only_a_repair_that_names_no_assembly_takes_the_alarms
    model: int_stop_tasks
    given:
      - {input: "ref('int_stop_causes')", rows: [{event_id: 1, assembly: generator}]}
      - {input: "ref('int_tasks')", rows: [{task_id: 1, assembly: gearbox, assembly_from: procedure}]}
      - input: ref('int_done_tasks')
        rows:
          - {event_id: 1, task_id: 1, kind: corrective}
          - {event_id: 1, task_id: 2, kind: corrective}
          - {event_id: 1, task_id: 3, kind: inspection}
    expect:
      rows:
        - {task_id: 1, assembly: gearbox, assembly_from: procedure}
        - {task_id: 2, assembly: generator, assembly_from: alarm}
        - {task_id: 3, assembly: null, assembly_from: null}

  - name: a_stop_has_no_visit_only_while_work_was_being_recorded
    model: int_explained_stops
    given:
      - {input: "ref('int_stop_tasks')", rows: []}
      - {input: "ref('int_interventions')", rows: []}
      - {input: "ref('int_severities')", rows: []}
      - {input: "ref('int_job_stops')", rows: []}
      - {input: "ref('work_period')", rows: [{started_at: "2023-02-01", ended_at: "2023-03-01"}]}
      - {input: "ref('int_timeline')", rows: [{event_id: 1}, {event_id: 2}]}
      - {input: "ref('int_stop_causes')", rows: [{event_id: 1}, {event_id: 2}]}
      - input: ref('int_stops')
        rows:
          - {event_id: 1, started_at: "2023-01-31", ended_at: "2023-02-02"}
          - {event_id: 2, started_at: "2023-01-30", ended_at: "2023-02-01"}
    expect:
      rows: [{event_id: 1, visits: 0, active_repair_h: 0}, {event_id: 2, visits: null, active_repair_h: null}]

  - name: a_task_is_loose_only_if_none_of_its_visits_belongs_to_a_stop
    model: int_loose_work
    given:
      - {input: "ref('int_stop_visits')", rows: [{visit_id: 1, event_id: 1}]}
      - input: ref('int_visit_tasks')
        rows:
          - {visit_id: 1, task_id: 1}
          - {visit_id: 2, task_id: 1}
          - {visit_id: 2, task_id: 2}
          - {visit_id: 3, task_id: 3}
      - input: ref('int_timeline')
        rows: [{turbine: A, started_at: "2023-01-01", ended_at: "2023-01-03", iec_category: generating}]
      - input: ref('int_visits')
        rows:
          - {visit_id: 1, turbine: A, started_at: "2023-01-01 08:00", ended_at: "2023-01-01 12:00", has_length: true}
          - {visit_id: 2, turbine: A, started_at: "2023-01-02 08:00", ended_at: "2023-01-02 11:00", has_length: true}
          - {visit_id: 3, turbine: A, started_at: "2023-01-03 08:00", has_length: false}
    expect:
      rows:
        - {task_id: 2, active_repair_h: 3, is_observed: true}
        - {task_id: 3, active_repair_h: null, is_observed: false}

  # Ten visit days in a row. Five months lie before them, and three weeks after.
  - name: work_records_do_not_cover_a_lead_in_of_over_a_month_with_no_visit
    model: work_period
    given:
      - {input: "ref('stg_work_files')", rows: []}
      - {input: "ref('int_observed_stretches')", rows: [{started_at: "2023-01-01", ended_at: "2023-07-01"}]}
      - input: ref('int_visits')
        format: sql
        rows: |
          select from_at, from_at + to_hours(8) as to_at
          from generate_series(timestamp '2023-06-01', timestamp '2023-06-10', to_days(1)) as visits (from_at)
    expect:
      rows: [{started_at: "2023-06-01", ended_at: "2023-07-01"}]
