name: uptower
profile: uptower
config-version: 2

flags:
  send_anonymous_usage_stats: false

models:
  uptower:
    staging:
      +materialized: view
      +meta: {dagster: {group: staging}}
    intermediate:
      +materialized: table
      +meta: {dagster: {group: intermediate}}
    marts:
      +materialized: table
      +meta: {dagster: {group: marts}}

seeds:
  uptower:
    +meta: {dagster: {group: reference}}
