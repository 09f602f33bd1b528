data_span:
  description: 'One row: the farm''s earliest and latest time.'
  is_published: false
  columns:
    - data_from
    - as_of

input_files:
  description: How each file was read, and what became of its rows.
  data_tests:
    - {holds: {name: no_row_vanishes, arguments: {condition: rows_read = rows_kept + rows_duplicate + rows_set_aside}}}
    - {same_total: {name: rows_set_aside_are_listed, arguments: {total: sum(rows_set_aside), other: ref('rejected_rows'), other_total: count(*)}}}
  columns:
    - source
    - file
    - rows_read
    - rows_kept
    - rows_duplicate
    - rows_set_aside
    - cells_emptied
    - timezone
    - encoding
    - column_map

rejected_rows:
  description: Every input row that was set aside, with its file, line and reason.
  columns:
    - source
    - file
    - line
    - reason

turbines:
  description: One row per turbine, with the first and last time at which it was observed. One that was repowered has its last rating and dates.
  data_tests:
    - {has_grain: {name: one_row_per_turbine, arguments: {columns: [turbine]}}}
  columns:
    - turbine
    - rated_power_kw
    - latitude
    - longitude
    - commissioned_on
    - commissioned_at
    - turbine_row
    - water_depth_m
    - tidal_restriction
    - distance_to_port_km
    - observed_from
    - observed_to
    - decommissioned_on
    - is_in_service

weather:
  description: Hourly wind and waves, averaged over the sources.
  columns:
    - time: {means: The start of the hour}
    - wind_speed_ms: {means: 'Mean wind speed, at `wind_height_m`'}
    - wave_height_m
    - wind_height_m
    - hub_wind_speed_ms

series_coverage:
  description: One row per series of prices, weather or forecast, with its ends and the share of the farm's time that it covers.
  columns:
    - source
    - measure: {means: The column that holds the series}
    - started_at
    - ended_at: {means: Where its last value ends; empty for a tariff that holds}
    - uncovered_h
    - coverage: {means: "The share of the farm's data for which it has a value; empty for a forecast"}

forecast_hours:
  description: One row per hour of the weather forecast.
  is_published: false
  columns:
    - hour_at
    - wind_speed_ms
    - wind_height_m
    - wave_height_m
    - file_from
    - hub_wind_speed_ms

events:
  description: The log's rows that were kept, with their times in UTC. A row about the whole site is there for each turbine.
  columns:
    - turbine
    - started_at
    - ended_at
    - code: {means: The log's status or alarm code}
    - message
    - is_stop
    - iec_category: {means: 'Its category, if the log gives one'}
    - running_loss
    - file
    - line
    - is_warning
