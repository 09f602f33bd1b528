"""Errors that a user can mend. Each message names the place, the cause and the cure."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any


class UptowerError(Exception):
    """A problem that is shown as its message alone, without a traceback."""

    exit_status = 1


class DataError(UptowerError):
    """An input file is missing or cannot be read for certain."""


class Unclear(DataError):
    """A file can be read in several ways. `readings` gives each in words, likeliest first, with the settings that choose it."""

    def __init__(self, message: str, readings: Mapping[str, dict[str, Any]] | None = None) -> None:
        super().__init__(message)
        self.readings = readings or {}


class SettingsError(UptowerError):
    """A settings file or a command's argument is wrong."""

    exit_status = 2


class NotEnoughData(UptowerError):
    """The data cannot support a figure. The message says why, and what would."""


def nearest(word: str, known: Iterable[str]) -> str:
    """Of one or more known words, the nearest to a mistyped one."""
    names = {name.casefold(): name for name in known}
    begun = [name for name in names if name.startswith(word.casefold())]
    return names[get_close_matches(word.casefold(), begun or names, n=1, cutoff=0)[0]]


def suggest(word: str, known: Iterable[str]) -> str:
    """Name the known word nearest to a mistyped one, and list them all."""
    names = list(known)
    return f"The nearest is `{nearest(word, names)}`; the choices are {', '.join(names)}." if names else ""
