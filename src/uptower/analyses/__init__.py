"""The steps that follow dbt. Each loads tables from the warehouse, calls a model, and gives tables to store."""
