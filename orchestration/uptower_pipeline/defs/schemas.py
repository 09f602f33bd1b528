"""What the UI shows of a table's columns."""

import dagster as dg

from uptower.farm.output_contracts import OutputTable

SCHEMA, LINEAGE, ROWS = "dagster/column_schema", "dagster/column_lineage", "dagster/row_count"


def schema_of(table: OutputTable) -> dg.TableSchema:
    return dg.TableSchema(
        [dg.TableColumn(name, column.type, column.description) for name, column in table.columns.items()]
    )
