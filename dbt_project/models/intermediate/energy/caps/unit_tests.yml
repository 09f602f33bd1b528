# Each turbine is a case. One that is missing from the expected rows is a near miss, which has no cap.
unit_tests:
  - name: a_set_point_is_a_cap_only_while_power_stands_at_it_below_rated
    model: int_setpoint_slots
    given:
      - {input: "ref('int_scada_digests')", rows: []}
      - input: ref('int_machine_slots')
        format: csv
        rows: |
          turbine,period,setpoint_share,power_share
          held,0,0.5,0.49
          too little wind,0,0.5,0.45
          makes more,0,0.5,0.53
          as good as rated,0,0.97,0.97
          told to stop,0,0,0.01
    expect:
      rows:
        - {turbine: held, cap_share: 0.5}

  # Each turbine has 200 slots with a lowered set-point, and stands at it in slot 0 alone.
  - name: a_set_point_is_ignored_if_it_only_tracks_the_power_or_is_often_exceeded
    model: int_setpoint_slots
    given:
      - {input: "ref('int_scada_digests')", rows: []}
      - input: ref('int_machine_slots')
        format: sql
        rows: |
          select
              turbine, slot, 0 as period, 0.5 + slot * drift as setpoint_share,
              case when slot = 0 then 0.5 when slot <= slots_above then 0.8 else 0.2 end as power_share
          from (values ('tracks', 0.001, 0), ('exceeded 41 times', 0, 41), ('exceeded 40 times', 0, 40))
              as turbines (turbine, drift, slots_above)
          cross join range(200) as slots (slot)
    expect:
      rows:
        - {turbine: exceeded 40 times, slot: 0}

  - name: power_is_flat_over_three_slots_that_are_neither_nothing_nor_rated
    model: int_flat_triples
    given:
      - {input: "ref('int_scada_digests')", rows: []}
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600}]}
      - input: ref('int_machine_slots')
        format: sql
        rows: |
          select turbine, 0 as period, unnest([0, 1, 2]) as slot, unnest(shares) as power_share, 9 as wind_speed_ms
          from (values
              ('flat', [0.495, 0.5, 0.505]), ('gusty', [0.49, 0.5, 0.51]), ('two slots', [0.5, 0.5, null]),
              ('rated', [1, 1, 1]), ('idle', [0, 0, 0])
          ) as turbines (turbine, shares)
    expect:
      rows:
        - {turbine: flat, power_share: 0.5}

  # A triple is half an hour, so a day has 48.
  - name: flat_power_below_the_curve_is_a_cap_if_dead_flat_or_twice_in_a_day
    model: int_flat_caps
    given:
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600}]}
      - {input: "ref('int_stopped_seconds')", rows: [{turbine: stopped, slot: 2}]}
      - {input: "ref('int_slot_totals')", rows: [{slot: 1}, {slot: 145}, {slot: 148}]}
      - input: ref('int_power_bands')
        format: csv
        rows: |
          turbine,wind_bin_ms,floor_share,ceiling_share
          dead flat,10,0.75,1
          twice,10,0.75,1
          days apart,10,0.75,1
          steady breeze,10,0.5,1
          stopped,10,0.75,1
      - input: ref('int_flat_triples')
        format: csv
        rows: |
          turbine,triple,power_share,spread,wind_speed_ms
          dead flat,0,0.5,0.001,10
          twice,0,0.5,0.01,10
          twice,48,0.5,0.01,10
          days apart,0,0.5,0.01,10
          days apart,49,0.5,0.01,10
          steady breeze,0,0.5,0.001,10
          stopped,0,0.5,0.001,10
    expect:
      format: csv
      rows: |
        turbine,first_slot,last_slot,cap_share
        dead flat,0,2,0.5
        twice,0,2,0.5
        twice,144,146,0.5

  - name: a_flat_cap_stands_through_a_lull_until_the_turbine_makes_more
    model: int_flat_cap_slots
    given:
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600}]}
      - {input: "ref('int_flat_caps')", rows: [{turbine: A, first_slot: 3, last_slot: 5, cap_share: 0.5}]}
      - input: ref('int_machine_slots')
        rows:
          - {turbine: A, slot: 1, power_share: 0.5}
          - {turbine: A, slot: 2, power_share: 0.6}
          - {turbine: A, slot: 4, power_share: 0.5}
          - {turbine: A, slot: 6, power_share: 0.3}
          - {turbine: A, slot: 7, power_share: 0.51}
          - {turbine: A, slot: 8, power_share: 0.53}
          - {turbine: A, slot: 9, power_share: 0.5}
    expect:
      rows: [{slot: 4, cap_share: 0.5}, {slot: 7, cap_share: 0.5}]

  - name: a_log_row_speaks_for_the_slots_whose_middle_it_covers_and_the_later_row_stands
    model: int_logged_caps
    given:
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600, origin_s: 0}]}
      - {input: "ref('int_stopped_seconds')", rows: [{turbine: A, slot: 3}]}
      - input: ref('stg_machines')
        rows: [{turbine: A, machine: A, started_at: "1970-01-01", ended_at: "2100-01-01"}]
      - input: ref('stg_events')
        format: csv
        rows: |
          row_id,turbine,started_at,ended_at,running_loss
          1,A,1970-01-01 00:06,1970-01-01 00:46,curtailment
          2,A,1970-01-01 00:24,1970-01-01 00:34,derating
          3,A,1970-01-01 02:00,1970-01-01 03:00,
    expect:
      rows:
        - {slot: 1, stated_loss: curtailment}
        - {slot: 2, stated_loss: derating}
        - {slot: 4, stated_loss: curtailment}

  - name: a_logged_cap_holds_only_where_power_falls_below_the_curve_or_no_curve_can_tell
    model: int_moving_cap_slots
    given:
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600}]}
      - {input: "ref('int_slot_totals')", rows: []}
      - {input: "ref('int_machines')", rows: []}
      - input: ref('int_power_bands')
        rows:
          - {turbine: low, wind_bin_ms: 10, floor_share: 0.5}
          - {turbine: low once, wind_bin_ms: 10, floor_share: 0.5}
      - input: ref('int_logged_caps')
        rows:
          - {turbine: low, slot: 0}
          - {turbine: low, slot: 1}
          - {turbine: low once, slot: 0}
          - {turbine: low once, slot: 1}
          - {turbine: no curve, slot: 0}
      - input: ref('int_machine_slots')
        format: csv
        rows: |
          turbine,slot,power_share,wind_speed_ms
          low,0,0.4,10
          low,1,0.3,10
          low,2,0.3,10
          low once,0,0.4,10
          low once,1,0.5,10
          no curve,0,0.8,10
    expect:
      rows:
        - {turbine: low, slot: 0, evidence: log}
        - {turbine: low, slot: 1, evidence: log}
        - {turbine: no curve, slot: 0, evidence: log}

  # Four spells of six slots, of which the turbines' own readings give only the first. The curves' floor is 0.6.
  - name: a_farm_total_that_is_flat_for_an_hour_caps_the_turbines_below_their_curves_if_most_are
    model: int_moving_cap_slots
    given:
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 600}]}
      - {input: "ref('int_logged_caps')", rows: []}
      - {input: "ref('int_machines')", rows: [{turbine: A}, {turbine: B}, {turbine: C}]}
      - input: ref('int_power_bands')
        rows:
          - {turbine: A, wind_bin_ms: 10, floor_share: 0.6}
          - {turbine: B, wind_bin_ms: 10, floor_share: 0.6}
          - {turbine: C, wind_bin_ms: 10, floor_share: 0.6}
      - input: ref('int_slot_totals')
        format: sql
        rows: |
          select
              first_slot + unnest(range(6)) as slot, unnest(totals) as producing_share,
              3 as producing, 10 as wind_speed_ms
          from (values
              (0, [1.5, 1.5, 1.5, 1.5, 1.5, 1.5]),  -- an export limit
              (30, [1.5, 1.5, 1.5, 1.5, 1.5, 1.5]),  -- only one turbine is low
              (60, [1.5, 1.5, 1.5, 1.5, 1.52, 1.5]),  -- flat for only half an hour
              (90, [1.9, 1.9, 1.9, 1.9, 1.9, 1.9])  -- the total is on the curve
          ) as spells (first_slot, totals)
      - input: ref('int_machine_slots')
        format: sql
        rows: |
          select slot, unnest(['A', 'B', 'C']) as turbine, unnest(shares) as power_share, 10 as wind_speed_ms
          from (values (0, [0.3, 0.5, 0.7]), (30, [0.1, 0.7, 0.7]), (60, [0.3, 0.5, 0.7]), (90, [0.45, 0.45, 1]))
              as spells (slot, shares)
    expect:
      rows:
        - {turbine: A, slot: 0, evidence: farm_power}
        - {turbine: B, slot: 0, evidence: farm_power}

  - name: the_best_evidence_names_a_cap_and_a_stopped_slot_has_none
    model: int_capped_slots
    given:
      - {input: "ref('int_stopped_seconds')", rows: [{turbine: A, slot: 4}]}
      - input: ref('int_machine_slots')
        rows: [{turbine: A, slot: 1}, {turbine: A, slot: 2}, {turbine: A, slot: 3}, {turbine: A, slot: 4}]
      - input: ref('int_setpoint_slots')
        rows: [{turbine: A, slot: 1, cap_share: 0.5}, {turbine: A, slot: 4, cap_share: 0.5}]
      - input: ref('int_flat_cap_slots')
        rows: [{turbine: A, slot: 1, cap_share: 0.49}, {turbine: A, slot: 2, cap_share: 0.49}]
      - input: ref('int_moving_cap_slots')
        rows:
          - {turbine: A, slot: 2, evidence: log}
          - {turbine: A, slot: 3, evidence: farm_power}
          - {turbine: A, slot: 3, evidence: log}
    expect:
      rows:
        - {slot: 1, evidence: setpoint, cap_share: 0.5}
        - {slot: 2, evidence: power, cap_share: 0.49}
        - {slot: 3, evidence: log, cap_share: null}

  - name: a_cap_is_curtailment_if_most_turbines_share_it_unless_the_log_says_whose_it_is
    model: int_owned_caps
    given:
      - {input: "ref('int_permitted_slots')", rows: []}
      - {input: "ref('int_power_bands')", rows: []}
      - {input: "ref('int_logged_caps')", rows: [{turbine: A, slot: 3, stated_loss: curtailment}]}
      - input: ref('int_slot_totals')
        format: csv
        rows: |
          slot,metered,producing,told_to_hold
          1,4,3,0
          2,4,4,0
          3,4,4,0
          4,4,4,3
          5,4,4,1
          6,1,1,1
      - input: ref('int_cap_spells')
        format: csv
        rows: |
          turbine,slot,spell,evidence
          A,1,1,power
          B,1,1,power
          A,2,2,power
          B,2,2,power
          A,3,3,power
          A,4,4,setpoint
          A,5,5,setpoint
          A,6,6,setpoint
    expect:
      format: csv
      rows: |
        turbine,slot,loss
        A,1,curtailment
        B,1,curtailment
        A,2,derating
        B,2,derating
        A,3,curtailment
        A,4,curtailment
        A,5,derating
        A,6,curtailment

  # Slots are hours from midnight UTC, which is 01:00 in Berlin. Slot 3 is held far below the permitted level.
  - name: a_cap_is_permitted_in_its_local_hours_and_down_to_its_level
    model: int_permitted_slots
    given:
      - {input: "ref('int_slot_grid')", rows: [{slot_s: 3600, origin_s: 1672531200}]}
      - {input: "ref('stg_settings')", rows: [{timezone: Europe/Berlin}]}
      - input: ref('stg_machines')
        rows: [{turbine: A, machine: A, rated_power_kw: 2000}, {turbine: B, machine: B, rated_power_kw: 2000}]
      - {input: "ref('stg_permitted_caps')", rows: [{turbine: A, from_hour: 22, to_hour: 6, down_to_kw: 1000}]}
      - input: ref('int_cap_spells')
        format: csv
        rows: |
          turbine,slot,cap_share
          A,3,0.2
          A,4,0.5
          A,5,0.5
          A,20,0.5
          A,21,0.5
          B,4,0.5
    expect:
      rows: [{turbine: A, slot: 4}, {turbine: A, slot: 21}]
