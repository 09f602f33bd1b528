"""The columns of a typed row.

Besides the contract's, it has its `line`, a `fault` and `fault_reason` if it is set aside, and `<column>_emptied` with the text
of each cell that was unreadable or implausible. `<column>_refused` has the number, in our unit, or the word that was not
taken, so that an expectation can still judge it.
"""

from collections.abc import Collection

from uptower.farm.contracts import Column, InputContract
from uptower.support.sql import identifier

SQL_TYPES = {"number": "double", "duration": "double", "time": "timestamp", "date": "date", "boolean": "boolean"}
REFUSABLE_TYPES = ("number", "category", "turbine")


def can_be_emptied(column: Column) -> bool:
    """Any other unreadable cell sets its row aside: a stop whose end is unreadable is not a stop with no end."""
    return (column.type in ("number", "category") or column.is_detail) and not column.required


def row_types(contract: InputContract) -> dict[str, str]:
    """The columns of a typed row, with their SQL types."""
    kinds = {name: SQL_TYPES.get(column.type, "varchar") for name, column in contract.columns.items()}
    kinds |= {"interval_s": "integer"} if contract.is_series else {}
    kinds |= {f"{name}_emptied": "varchar" for name, column in contract.columns.items() if can_be_emptied(column)}
    kinds |= {f"{name}_refused": kinds[name] for name in contract.of_type(*REFUSABLE_TYPES)}
    return kinds | {"line": "bigint", "fault": "varchar", "fault_reason": "varchar", "is_time_unsure": "boolean"}


def all_columns(contract: InputContract, stored: Collection[str]) -> str:
    """Selects whole typed rows from a shard that holds only the columns `stored`."""
    kinds = row_types(contract).items()
    return ", ".join(
        identifier(name) if name in stored else f"null::{kind} as {identifier(name)}" for name, kind in kinds
    )
