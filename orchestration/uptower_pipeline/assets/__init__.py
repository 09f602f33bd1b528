"""The asset graph: exports, ingested tables, dbt models, Python steps, report, version."""
