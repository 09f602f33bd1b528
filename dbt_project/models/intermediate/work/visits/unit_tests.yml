unit_tests:
  - name: transfers_pair_by_order_then_by_turbine_within_a_shift
    model: int_transfer_visits
    given:
      - {input: "ref('stg_settings')", rows: [{max_visit_h: 14}]}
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

  - name: orders_and_visit_codes_are_visits_only_outside_the_time_of_better_evidence
    model: int_visits
    given:
      - {input: "ref('stg_transfers')", rows: [{turbine: A, moved_at: "2023-01-10"}]}
      - input: ref('int_transfer_visits')
        rows: [{turbine: A, started_at: "2023-01-10", is_paired: false}]
      - input: ref('stg_work_orders')
        rows:
          - {turbine: B, started_at: "2023-01-05", ended_at: "2023-01-06"}
          - {turbine: B, started_at: "2023-01-10", ended_at: "2023-01-11"}
      - input: ref('stg_events')
        rows:
          - {turbine: C, started_at: "2023-01-01", ended_at: "2023-01-02", is_on_site: true}
          - {turbine: C, started_at: "2023-01-07", ended_at: "2023-01-08", is_on_site: true}
    expect:
      rows:
        - {turbine: A, started_at: "2023-01-10", evidence: transfers}
        - {turbine: B, started_at: "2023-01-05", evidence: work_orders}
        - {turbine: C, started_at: "2023-01-01", evidence: log}

  - name: a_transfer_that_names_no_order_serves_those_that_were_open
    model: int_visit_tasks
    given:
      - input: ref('stg_work_orders')
        rows:
          - {task_id: 1, turbine: A, work_order: W1, started_at: "2023-01-01", ended_at: "2023-01-02"}
          - {task_id: 2, turbine: A, work_order: W2, started_at: "2023-01-01", ended_at: "2023-01-09"}
      - input: ref('int_visits')
        format: sql
        rows: |
          select
              *, 'A' as turbine, cast(null as bigint[]) as task_ids,
              timestamp '2023-01-05 08:00' as from_at, timestamp '2023-01-05 16:00' as to_at
          from (values (1, ['w1']), (2, [])) as visits (visit_id, work_orders)
    expect:
      rows: [{visit_id: 1, task_id: 1}, {visit_id: 2, task_id: 2}]

  - name: a_visit_belongs_to_the_stop_that_it_overlaps_most_and_an_order_counts_only_within_its_stop
    model: int_stop_visits
    given:
      - {input: "ref('int_visit_tasks')", rows: []}
      - {input: "ref('int_order_stops')", rows: [{visit_id: 2, event_id: 2}]}
      - input: ref('int_stops')
        rows:
          - {event_id: 1, turbine: A, started_at: "2023-01-01 00:00", ended_at: "2023-01-01 09:00"}
          - {event_id: 2, turbine: A, started_at: "2023-01-01 10:00", ended_at: "2023-01-01 14:00"}
      - input: ref('int_visits')
        format: csv
        rows: |
          visit_id,turbine,evidence,from_at,to_at,ended_at
          1,A,transfers,2023-01-01 08:00,2023-01-01 16:00,2023-01-01 16:00
          2,A,work_orders,2023-01-01 08:00,2023-01-01 16:00,2023-01-01 16:00
    expect:
      rows:
        - {visit_id: 1, event_id: 2, ended_at: "2023-01-01 16:00"}
        - {visit_id: 2, event_id: 2, ended_at: "2023-01-01 14:00"}

  # A's crew comes 3 minutes after the fault clears, and B's after 2 hours. C's has an order of its own.
  - name: a_visit_just_after_a_fault_is_its_repair
    model: int_stop_visits
    given:
      - {input: "ref('int_visit_tasks')", rows: [{visit_id: 3, task_id: 1}]}
      - {input: "ref('int_order_stops')", rows: []}
      - input: ref('int_stops')
        format: csv
        rows: |
          event_id,turbine,began_as,started_at,ended_at
          1,A,corrective,2023-01-01 00:00,2023-01-01 09:00
          2,A,scheduled,2023-01-01 09:03,2023-01-01 12:00
          3,B,corrective,2023-01-01 00:00,2023-01-01 09:00
          4,B,scheduled,2023-01-01 11:00,2023-01-01 12:00
          5,C,corrective,2023-01-01 00:00,2023-01-01 09:00
          6,C,scheduled,2023-01-01 09:03,2023-01-01 12:00
      - input: ref('int_visits')
        format: csv
        rows: |
          visit_id,turbine,evidence,from_at,to_at
          1,A,log,2023-01-01 09:03,2023-01-01 12:00
          2,B,log,2023-01-01 11:00,2023-01-01 12:00
          3,C,transfers,2023-01-01 09:03,2023-01-01 12:00
    expect:
      rows: [{visit_id: 1, event_id: 1}, {visit_id: 2, event_id: 4}, {visit_id: 3, event_id: 6}]
