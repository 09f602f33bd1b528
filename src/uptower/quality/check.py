"""What a check is."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Check:
    """`measure` is a query for a `value`, which may not exceed `limit`, and a `finding` that says it in words."""

    name: str
    title: str
    measure: str
    cure: str
    limit: float = 0
    is_blocking: bool = False
    also_reads: tuple[str, ...] = ()

    @property
    def most(self) -> float:
        """The largest value that passes: the limit, and what rounding may add to it."""
        return self.limit + 1e-12
