"""The keys and names of one farm's definitions, under its prefix."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import dagster as dg

from uptower.errors import SettingsError

REFRESH, PUBLISH, CHECK_FRESHNESS = "refresh", "publish", "check_freshness"
"""The jobs."""


@dataclass(frozen=True)
class Names:
    prefix: tuple[str, ...] = ()

    @classmethod
    def under(cls, key_prefix: str | Sequence[str] | None) -> "Names":
        prefix = tuple([key_prefix] if isinstance(key_prefix, str) else key_prefix or ())
        if not all(re.fullmatch(r"[A-Za-z0-9_]+", part) for part in prefix):
            raise SettingsError(
                f"key_prefix {key_prefix!r}: Dagster's names take only letters, digits and _. Choose another."
            )
        return cls(prefix)

    def key(self, *path: str) -> dg.AssetKey:
        return dg.AssetKey([*self.prefix, *path])

    def of(self, name: str) -> str:
        """For a job, an op, a group, a schedule, a sensor or a resource."""
        return "_".join([*self.prefix, name])

    @property
    def resource(self) -> str:
        return "_".join(["uptower", *self.prefix])
