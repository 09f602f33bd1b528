models:
  - name: failure_definitions
    description: Each failure definition's rules, and what the data lacks for it.
    data_tests:
      - holds:
          name: supported_definitions_have_a_period
          arguments: {condition: lacks is not null or counted_to is not null}
  - name: failures
    description: One row per definition and failure. `is_chosen` marks the definition that feeds the models.
  - name: failure_sensitivity
    description: Failure counts, rates and availability as each of the three limits is swept.
  - name: failure_gaps
    description: One row per gap from the end of a failure to the next one, or to the end of observation.
  - name: time_to_event
    description: One row per gap between interventions, for the turbine and again for each assembly.
    data_tests:
      - holds: {name: gaps_have_length, arguments: {condition: duration_days > 0}}
  - name: assembly_downtime
    description: Forced-outage hours and lost energy by assembly or other cause.
    data_tests:
      - same_total:
          name: assemblies_hold_all_forced_outage
          arguments: {total: sum(forced_outage_h), other: "ref('downtime_catalogue')", other_total: sum(forced_outage_h)}
  - name: unmatched_texts
    description: Texts that no assembly rule matches, ranked by downtime.

unit_tests:
  - name: a_gap_does_not_run_across_unobserved_time
    model: failure_gaps
    given:
      - {input: "ref('int_definitions')", rows: [{is_chosen: true, counted_to: "2024-01-01"}]}
      - input: ref('int_observed_stretches')
        rows:
          - {turbine: A, started_at: "2023-01-01", ended_at: "2023-01-20"}
          - {turbine: A, started_at: "2023-03-01", ended_at: "2023-03-10"}
      - input: ref('failures')
        rows:
          - {turbine: A, started_at: "2023-01-02", ended_at: "2023-01-03", is_chosen: true}
          - {turbine: A, started_at: "2023-01-10", ended_at: "2023-01-11", is_chosen: true}
          - {turbine: A, started_at: "2023-03-05", ended_at: "2023-03-06", is_chosen: true}
    expect:
      rows:
        - {duration_days: 7, is_failure: true}
        - {duration_days: 9, is_failure: false}
        - {duration_days: 4, is_failure: false}
