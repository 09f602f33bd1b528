"""Checks on the input tables.

DuckDB measures each table (`checks`, `scada_checks`, `clock_offset`), a Great Expectations suite judges the measurements (`suites`),
and `data_docs` shows the results.
"""
