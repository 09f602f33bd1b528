"""Matches the ways in which files spell a turbine to the spelling in `turbines`."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import combinations_with_replacement

MOST_WORDS = 12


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

    def find_within(self, texts: Iterable[str]) -> dict[str, tuple[str, str]]:
        """For each text that holds one turbine's name among other words: that turbine, and the words after it.

        Nothing if the words before the names differ, since `NORTH-T1` and `SOUTH-T1` are not one turbine.
        """
        found = {text: place for text in texts if (place := self._locate(text))}
        if len({name_key(before) for before, _, _ in found.values()}) > 1:
            return {}
        return {text: (turbine, after) for text, (_, turbine, after) in found.items()}

    def _locate(self, text: str) -> tuple[str, str, str] | None:
        """A bare number is no name here: too many other things are numbered."""
        words = list(re.finditer(r"[^\W_]+", text))[:MOST_WORDS]
        places = [
            (text[: first.start()], turbine, text[last.end() :])
            for first, last in combinations_with_replacement(words, 2)
            if re.search(r"[^\W\d_]", name := text[first.start() : last.end()]) and (turbine := self.find(name))
        ]
        return places[0] if len({turbine for _, turbine, _ in places}) == 1 else None
