unit_tests:
  - name: a_months_availabilities_are_those_of_its_days_sums
    model: turbine_months
    given:
      - input: ref('int_turbine_days')
        rows:
          - {up_h: 50, observed_h: 50, technical_up_h: 50, down_h: 0, lost_energy_mwh: 0, energy_mwh: 60, full_load_h: 30, metered_up_h: 50}
          - {up_h: 0, observed_h: 50, technical_up_h: 10, technical_down_h: 20, down_h: 50, lost_energy_mwh: 40, excused_mwh: 10, technical_loss_mwh: 10, has_energy_availability: true}
    expect:
      rows:
        - observed_h: 100
          down_h: 50
          capacity_factor: 0.3
          availability_time_operational: 0.5
          availability_time_technical: 0.75
          availability_energy_operational: 0.6
          availability_energy_technical: 0.875

  # Midnight in Berlin is 23:00 UTC. A's stop goes on for 30 hours beyond it, and B's for none.
  - name: a_reallocation_to_a_bare_date_ends_as_that_day_begins_and_tells_of_its_stopped_time
    model: reallocations
    given:
      - {input: "ref('stg_settings')", rows: [{timezone: Europe/Berlin}]}
      - &turbines {input: "ref('stg_turbines')", rows: [{turbine: A}, {turbine: B}, {turbine: C}]}
      - input: ref('stg_reallocations')
        rows: &dated
          - {row_id: 1, turbine: A, started_at: "2023-01-01 23:00", ended_at: "2023-01-02 23:00"}
          - {row_id: 2, turbine: B, started_at: "2023-01-01 23:00", ended_at: "2023-01-02 23:00"}
          - {row_id: 3, turbine: C, started_at: "2023-01-01 23:00", ended_at: "2023-01-02 12:00"}
      - {input: "ref('stg_reallocated_spans')", rows: *dated}
      - input: ref('int_priced_timeline')
        format: csv
        rows: |
          turbine,event_id,started_at,ended_at,duration_h,is_reallocated
          A,1,2023-01-02 10:00,2023-01-02 23:00,13,true
          A,1,2023-01-02 23:00,2023-01-04 05:00,30,false
          B,2,2023-01-02 10:00,2023-01-02 12:00,2,true
          B,,2023-01-02 12:00,2023-01-04 12:00,48,false
          C,3,2023-01-02 10:00,2023-01-02 12:00,2,true
          C,3,2023-01-02 12:00,2023-01-02 18:00,6,false
    expect:
      rows:
        - turbine: A
          reallocated_h: 13
          last_day_stopped_h: 24
          finding: >-
            It ends as 3 January 2023 begins, since a date means 00:00. The stop goes on beyond it:
            24.0 h of that day are not reallocated. To include them, write the next day or a time.
        - {turbine: B, reallocated_h: 2, last_day_stopped_h: 0, finding: It ends as 3 January 2023 begins.}
        - {turbine: C, reallocated_h: 2, last_day_stopped_h: 0, finding: null}

  - name: a_reallocation_with_no_end_shows_none_and_takes_in_every_later_stop
    model: reallocations
    given:
      - *turbines
      - {input: "ref('stg_settings')", rows: [{timezone: UTC}]}
      - input: ref('stg_reallocations')
        rows: &endless [{row_id: 1, turbine: A, started_at: "2023-01-01", ended_at: "2060-01-01"}]
      - {input: "ref('stg_reallocated_spans')", rows: *endless}
      - input: ref('int_priced_timeline')
        rows:
          - {turbine: A, started_at: "2023-01-02", ended_at: "2023-01-03", duration_h: 24, is_reallocated: true}
          - {turbine: A, started_at: "2025-06-01", ended_at: "2025-06-03", duration_h: 48, is_reallocated: true}
    expect:
      rows: [{ended_at: null, reallocated_h: 72, last_day_stopped_h: 0, finding: null}]
