name: uptower
profile: uptower
config-version: 2

flags:
  send_anonymous_usage_stats: false

vars:
  late_end_days: 30  # an end this long after the last row of its log is not credible

on-run-start: "{{ forget_built_models() }}"

models:
  uptower:
    staging:
      +materialized: view
    intermediate:
      +materialized: in_place
    marts:
      +materialized: table

seeds:
  uptower:
    +fast: false  # the fast loader takes a path with a quote or a bracket in it for SQL or a pattern
