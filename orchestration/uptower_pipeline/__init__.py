"""Dagster assets, schedules and the command line. Nothing here is public Python: use the `uptower` command."""
