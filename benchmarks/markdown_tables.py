"""Prints figures as the tables of docs/validation.md."""

from collections.abc import Iterable, Sequence


def print_table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{_line(header)}\n{'|---' * len(header)}|")
    for row in rows:
        print(_line(row), flush=True)
    print(flush=True)


def listed(values: Iterable[object], form: str = "") -> str:
    """Several figures in one cell."""
    return ", ".join(format(value, form) for value in values)


def _line(cells: Sequence[object]) -> str:
    return f"| {' | '.join(map(str, cells))} |"
