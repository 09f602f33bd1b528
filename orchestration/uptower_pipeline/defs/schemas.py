"""What the UI shows of a table's columns."""

import dagster as dg

from uptower.farm.output_contracts import OutputTable
from uptower_pipeline.dbt.lineage import Lineage
from uptower_pipeline.defs.names import Names

SCHEMA, LINEAGE, ROWS = "dagster/column_schema", "dagster/column_lineage", "dagster/row_count"


def schema_of(table: OutputTable) -> dg.TableSchema:
    return dg.TableSchema([dg.TableColumn(name, own.type, own.description) for name, own in table.columns.items()])


def column_lineage(lineage: Lineage, names: Names) -> dg.TableColumnLineage:
    def dependency(source: str) -> dg.TableColumnDep:
        asset, _, column = source.rpartition(".")
        return dg.TableColumnDep(names.key(*asset.split("/")), column)

    return dg.TableColumnLineage({column: list(map(dependency, sources)) for column, sources in lineage.items()})
