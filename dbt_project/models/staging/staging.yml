models:
  - name: stg_turbines
    description: One row per turbine, with its commissioning as a UTC instant.
    data_tests:
      - has_grain: {name: one_row_per_turbine, arguments: {columns: [turbine]}}
  - name: stg_scada
    description: One row per turbine and averaging interval, from the sources that show downtime.
  - name: stg_scada_blocks
    description: Each turbine's SCADA summed up by three hours.
  - name: stg_events
    description: One row per log entry.
  - name: stg_log_files
    description: One row per log file and turbine that it names, with the period that the file covers.
  - name: stg_work_orders
    description: One row per task, with its kind and what its text says of it.
  - name: stg_transfers
    description: One row per transfer and work order that it serves.
  - name: stg_inspections
    description: One row per inspection of a component.
  - name: stg_reallocations
    description: One row per reallocation, with any that it overlaps.
  - name: stg_weather
    description: One row per hour, averaged over the sources.

unit_tests:
  - name: each_weather_source_weighs_the_same
    model: stg_weather
    given:
      - input: source('raw', 'weather')
        rows:
          - {source_no: 0, time: "2023-01-01 00:00", interval_s: 1800, wave_height_m: 1.0}
          - {source_no: 0, time: "2023-01-01 00:30", interval_s: 1800, wave_height_m: 2.0}
          - {source_no: 1, time: "2023-01-01 00:00", interval_s: 7200, wave_height_m: 2.5}
    expect:
      rows:
        - {hour_at: "2023-01-01 00:00", wave_height_m: 2.0}
        - {hour_at: "2023-01-01 01:00", wave_height_m: 2.5}
