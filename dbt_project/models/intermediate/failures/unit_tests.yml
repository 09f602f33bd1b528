unit_tests:
  - name: a_failure_that_starts_within_the_grouping_limit_of_the_last_ones_end_joins_it
    model: int_failures
    given:
      - input: ref('failure_definitions')
        rows: [{definition: episode, min_downtime_h: 0, min_repair_h: 0, grouping_h: 24}]
      - input: ref('int_failure_candidates')
        format: csv
        rows: |
          definition,event_id,turbine,grouping_key,started_at,ended_at,duration_h,assembly,repair_class
          episode,1,A,any,2023-01-01 00:00,2023-01-01 02:00,2,,minor
          episode,2,A,any,2023-01-02 02:00,2023-01-02 03:00,1,gearbox,major
          episode,3,A,any,2023-01-03 03:00,2023-01-03 04:00,1,generator,minor
          episode,4,A,any,2023-01-04 04:01,2023-01-04 05:01,1,generator,minor
          episode,5,B,any,2023-01-01 03:00,2023-01-01 04:00,1,gearbox,minor
    expect:
      format: csv
      rows: |
        event_id,events,downtime_h,assembly,repair_class
        1,3,4,gearbox,major
        4,1,1,generator,minor
        5,1,1,gearbox,minor

  - name: the_least_downtime_and_repair_time_apply_before_grouping
    model: int_failures
    given:
      - input: ref('failure_definitions')
        rows: [{definition: strict, min_downtime_h: 2, min_repair_h: 1, grouping_h: 24}]
      - input: ref('int_failure_candidates')
        format: csv
        rows: |
          definition,event_id,started_at,ended_at,duration_h,active_repair_h
          strict,1,2023-01-01 00:00,2023-01-01 02:00,2,1
          strict,2,2023-01-02 00:00,2023-01-02 01:30,1.5,1
          strict,3,2023-01-03 00:00,2023-01-03 02:00,2,1
          strict,4,2023-01-10 00:00,2023-01-10 02:00,2,0.5
          strict,5,2023-01-20 00:00,2023-01-20 02:00,2,
    expect:
      rows: [{event_id: 1, events: 1}, {event_id: 3, events: 1}]

  - name: only_failures_of_one_key_are_grouped_and_none_with_a_limit_of_zero
    model: int_failures
    given:
      - input: ref('failure_definitions')
        rows:
          - {definition: same_job, min_downtime_h: 0, min_repair_h: 0, grouping_h: 48}
          - {definition: baseline, min_downtime_h: 0, min_repair_h: 0, grouping_h: 0}
      - input: ref('int_failure_candidates')
        format: csv
        rows: |
          definition,event_id,grouping_key,started_at,ended_at,duration_h
          same_job,1,pump,2023-01-01,2023-01-02,24
          same_job,2,fuse,2023-01-02,2023-01-03,24
          same_job,3,pump,2023-01-03,2023-01-04,24
          baseline,1,any,2023-01-01,2023-01-02,24
          baseline,2,any,2023-01-02,2023-01-03,24
    expect:
      format: csv
      rows: |
        definition,event_id,events
        same_job,1,2
        same_job,2,1
        baseline,1,1
        baseline,2,1

  - name: baseline_counts_confirmed_repairs_outside_scheduled_stops_and_each_variant_changes_one_thing
    model: int_failure_candidates
    given:
      - {input: "ref('stg_assemblies')", rows: []}
      - {input: "ref('int_outside_stops')", rows: []}
      - {input: "ref('int_loose_work')", rows: []}
      - {input: "ref('int_tasks')", rows: []}
      - input: ref('failure_definitions')
        format: sql
        rows: |
          select
              definition, definition = 'either_transfer' as either_transfer,
              definition = 'with_opportunistic' as with_opportunistic,
              definition = 'without_fault_finding' as without_fault_finding,
              false as with_balance_of_plant, false as without_retrofit_or_service, false as without_unassigned,
              false as per_assembly, false as group_same_procedure, false as without_outside_causes,
              'corrective_work' as counts, null as lacks,
              timestamp '2023-01-01' as counted_from, timestamp '2023-02-01' as counted_to
          from unnest(['baseline', 'either_transfer', 'with_opportunistic', 'without_fault_finding'])
              as names (definition)
      - input: ref('int_explained_stops')
        format: csv
        rows: |
          event_id,turbine,started_at,ended_at,is_scheduled
          1,fault finding,2023-01-02,2023-01-03,false
          2,one transfer,2023-01-02,2023-01-03,false
          3,in a service,2023-01-02,2023-01-03,true
          4,inspection,2023-01-02,2023-01-03,false
          5,after the records,2023-02-01,2023-02-02,false
      - input: ref('int_stop_tasks')
        format: csv
        rows: |
          event_id,kind,is_confirmed,is_fault_finding
          1,corrective,true,true
          2,corrective,false,false
          3,corrective,true,false
          4,inspection,true,false
          5,corrective,true,false
    expect:
      format: csv
      rows: |
        definition,turbine
        baseline,fault finding
        either_transfer,fault finding
        either_transfer,one transfer
        with_opportunistic,fault finding
        with_opportunistic,in a service

  - name: a_stop_that_the_grid_began_is_no_components_unless_one_is_named_or_repaired
    model: int_outside_stops
    given:
      - input: ref('stg_assemblies')
        rows: [{assembly: grid, is_component: false}, {assembly: gearbox, is_component: true}]
      - {input: "ref('text_assemblies')", rows: [{wording: Grid loss, assembly: grid}]}
      - input: ref('int_explained_stops')
        format: csv
        rows: |
          event_id,forced_outage_h,message,assembly,maintenance_type,visit_evidence
          1,1,Grid loss,grid,,
          2,1,Grid loss,gearbox,,
          3,1,Grid loss,grid,corrective,transfers
          4,1,Odd trip,grid,,
          5,0,Grid loss,grid,,
    expect:
      rows: [{event_id: 1, cause: grid}]
