# The `raw` schema, which ingest writes. `<table>` holds the kept rows, `<table>_rows` all that were read, and
# `<table>_files` the files. The three are one asset, with SCADA's `scada_blocks` and `clock_offsets`.
sources:
  - name: raw
    schema: raw
    tables:
      - {name: settings, config: &settings {meta: {dagster: {asset_key: [raw, settings]}}}}
      - {name: signals, config: *settings}
      - {name: components, config: *settings}
      - {name: task_types, config: *settings}
      - {name: visit_codes, config: *settings}
      - {name: failure_definitions, config: *settings}
      - {name: assembly_rules, config: *settings}
      - {name: contracts, config: *settings}
      - {name: contract_views, config: *settings}
      - {name: turbines, config: &turbines {meta: {dagster: {asset_key: [raw, turbines]}}}}
      - {name: turbines_rows, config: *turbines}
      - {name: turbines_files, config: *turbines}
      - {name: scada, config: &scada {meta: {dagster: {asset_key: [raw, scada]}}}}
      - {name: scada_rows, config: *scada}
      - {name: scada_blocks, config: *scada}
      - {name: clock_offsets, config: *scada}
      - {name: scada_files, config: *scada}
      - {name: events, config: &events {meta: {dagster: {asset_key: [raw, events]}}}}
      - {name: events_rows, config: *events}
      - {name: events_files, config: *events}
      - {name: work_orders, config: &work_orders {meta: {dagster: {asset_key: [raw, work_orders]}}}}
      - {name: work_orders_rows, config: *work_orders}
      - {name: work_orders_files, config: *work_orders}
      - {name: transfers, config: &transfers {meta: {dagster: {asset_key: [raw, transfers]}}}}
      - {name: transfers_rows, config: *transfers}
      - {name: transfers_files, config: *transfers}
      - {name: weather, config: &weather {meta: {dagster: {asset_key: [raw, weather]}}}}
      - {name: weather_rows, config: *weather}
      - {name: weather_files, config: *weather}
      - {name: inspections, config: &inspections {meta: {dagster: {asset_key: [raw, inspections]}}}}
      - {name: inspections_rows, config: *inspections}
      - {name: inspections_files, config: *inspections}
      - {name: reallocations, config: &reallocations {meta: {dagster: {asset_key: [raw, reallocations]}}}}
      - {name: reallocations_rows, config: *reallocations}
      - {name: reallocations_files, config: *reallocations}
      - {name: budget, config: &budget {meta: {dagster: {asset_key: [raw, budget]}}}}
      - {name: budget_rows, config: *budget}
      - {name: budget_files, config: *budget}
      - {name: prices, config: &prices {meta: {dagster: {asset_key: [raw, prices]}}}}
      - {name: prices_rows, config: *prices}
      - {name: prices_files, config: *prices}
      - {name: forecast, config: &forecast {meta: {dagster: {asset_key: [raw, forecast]}}}}
      - {name: forecast_rows, config: *forecast}
      - {name: forecast_files, config: *forecast}
