unit_tests:
  - name: a_gap_does_not_run_across_unobserved_time
    model: failure_gaps
    given:
      - {input: "ref('failure_definitions')", rows: [{is_chosen: true, counted_to: "2024-01-01"}]}
      - input: ref('int_observed_stretches')
        rows:
          - {turbine: A, started_at: "2023-01-01", ended_at: "2023-01-20"}
          - {turbine: A, started_at: "2023-03-01", ended_at: "2023-03-10"}
      - input: ref('int_failures')
        rows:
          - {turbine: A, started_at: "2023-01-02", ended_at: "2023-01-03", is_chosen: true}
          - {turbine: A, started_at: "2023-01-10", ended_at: "2023-01-11", is_chosen: true}
          - {turbine: A, started_at: "2023-03-05", ended_at: "2023-03-06", is_chosen: true}
    expect:
      rows:
        - {duration_days: 7, is_failure: true}
        - {duration_days: 9, is_failure: false}
        - {duration_days: 4, is_failure: false}
