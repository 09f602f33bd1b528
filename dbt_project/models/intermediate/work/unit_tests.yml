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

  - name: severity_follows_the_medians_of_a_procedure
    model: int_severities
    given:
      - input: ref('int_stops')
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
