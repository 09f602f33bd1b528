models:
  - name: int_hourly_conditions
    description: Waves and potential power for each hour, where the farm has wave data.
  - name: int_repair_visits
    description: The visits of the repairs that a night shift could change.
  - name: int_transfer_visits
    description: Visits from acknowledged transfers, paired or not.
  - name: int_visits
    description: Visits from the best evidence that there is.
  - name: int_visit_tasks
    description: The tasks done in each visit.
  - name: int_order_stops
    description: The downtime events that each order joins, where only its own times show its visit.
  - name: int_event_visits
    description: The downtime event that each visit belongs to.
  - name: int_plain_texts
    description: Each distinct text, with its shorthand and its foreign words spelt out.
  - name: int_text_assemblies
    description: The assembly of each distinct text, and the rule that gave it.
  - name: int_assemblies
    description: The taxonomy with the user's additions.
  - name: int_tasks
    description: Each task with its assembly.
    data_tests:
      - has_grain: {name: one_row_per_task, arguments: {columns: [task_id]}}
  - name: int_event_alarms
    description: What the log says of each downtime event's fault.
  - name: int_event_jobs
    description: The jobs done in each downtime event.
  - name: int_event_work
    description: One row per intervention.
  - name: int_job_stops
    description: The job that each intervention is a stop of.
  - name: int_severities
    description: The severity class of each corrective intervention.
  - name: int_work_period
    description: The time that the work records cover.

unit_tests:
  - name: transfers_pair_by_order_then_by_turbine_within_a_shift
    model: int_transfer_visits
    given:
      - {input: "source('raw', 'settings')", rows: [{max_visit_h: 14}]}
      - input: ref('stg_transfers')
        format: csv
        rows: |
          turbine,moved_at,is_drop_off,work_order,technicians,is_acknowledged
          two crews,2023-01-01 08:00,true,1,2,true
          two crews,2023-01-01 09:00,true,2,3,true
          two crews,2023-01-01 12:00,false,1,2,true
          two crews,2023-01-01 15:00,false,2,3,true
          one trip,2023-01-01 08:00,true,3,4,true
          one trip,2023-01-01 08:00,true,4,4,true
          one trip,2023-01-01 16:00,false,4,4,true
          no order,2023-01-01 08:00,true,5,2,true
          no order,2023-01-01 10:00,false,,2,true
          one pick-up,2023-01-01 08:00,true,,2,true
          one pick-up,2023-01-01 09:00,true,,3,true
          one pick-up,2023-01-01 15:00,false,,5,true
          overnight,2023-01-01 08:00,true,6,2,true
          overnight,2023-01-01 12:00,false,6,2,false
          overnight,2023-01-02 12:00,false,6,2,true
    expect:
      format: csv
      rows: |
        turbine,started_at,ended_at,technicians
        two crews,2023-01-01 08:00,2023-01-01 12:00,2
        two crews,2023-01-01 09:00,2023-01-01 15:00,3
        one trip,2023-01-01 08:00,2023-01-01 16:00,4
        no order,2023-01-01 08:00,2023-01-01 10:00,2
        one pick-up,2023-01-01 08:00,2023-01-01 15:00,2
        one pick-up,2023-01-01 09:00,2023-01-01 15:00,3
        overnight,2023-01-01 08:00,,2
        overnight,,2023-01-02 12:00,2

  - name: severity_follows_the_medians_of_a_procedure
    model: int_severities
    given:
      - input: ref('int_downtime_events')
        format: csv
        rows: |
          event_id,started_at,ended_at
          1,2023-01-01,2023-01-02
          2,2023-01-01,2023-01-16
          3,2023-01-01,2023-01-08
          4,2023-01-01,2023-01-02
          5,2023-01-01,2023-01-17
          6,2023-01-01,2023-01-02
          7,2023-01-01,2023-01-02
          8,2023-01-01,2023-03-01
      - input: ref('int_event_work')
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
