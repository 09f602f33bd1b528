"""Matches the ways in which files spell a turbine to the spelling in `turbines`."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping


def name_key(name: str) -> tuple[str, ...]:
    """Drops case, separators and leading zeros, but keeps numbers apart: `A-1-1` is not `A11`."""
    joined = re.sub(r"(?<!\d)[\W_]+|[\W_]+(?!\d)", "", unicodedata.normalize("NFKC", name).casefold())
    return tuple(part.lstrip("0") or "0" for part in re.findall(r"\d+|[^\W\d_]+", joined))


class TurbineNames:
    def __init__(self, names: Iterable[str], aliases: Mapping[str, Iterable[str]] | None = None) -> None:
        self._by_alias: dict[tuple[str, ...], set[str]] = defaultdict(set)
        for name, others in (aliases or {}).items():
            for other in others:
                self._by_alias[name_key(other)].add(name)
        self._by_key: dict[tuple[str, ...], list[str]] = defaultdict(list)
        for name in names:
            self._by_key[name_key(name)].append(name)

    def find(self, spelling: str) -> str | None:
        """Where several turbines share a key, only a closer spelling tells them apart. An alias serves where no name fits."""
        names = self._by_key.get(name_key(spelling)) or sorted(self._by_alias.get(name_key(spelling), ()))
        if spelling in names:
            return spelling
        if len(names) > 1:
            names = [name for name in names if name.casefold() == spelling.casefold()]
        return names[0] if len(names) == 1 else None
