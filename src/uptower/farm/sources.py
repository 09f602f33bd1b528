"""One source in `farm.yml`: which files or query it is, and how to read them."""

import re
from datetime import datetime
from functools import cache
from typing import Annotated, Any, Literal, Self
from zoneinfo import available_timezones

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from uptower.errors import suggest
from uptower.farm.addresses import Address
from uptower.farm.contracts import Contract, contract
from uptower.farm.units import unit_key
from uptower.support.yaml_models import Settings


@cache
def known_zone(name: str) -> str:
    if name not in available_timezones():
        raise ValueError(f"{name!r} is not a time zone. Use a name such as `UTC`, `Europe/London` or `Etc/GMT-1`.")
    return name


def _as_list(value: Any) -> Any:
    return [] if value is None else value if isinstance(value, list | tuple) else [value]


@cache
def _valid_pattern(pattern: str) -> str:
    import duckdb

    try:
        duckdb.default_connection().cursor().execute("select regexp_matches('a', ?)", [pattern]).fetchall()
    except duckdb.Error as error:
        raise ValueError(f"not a regular expression ({str(error).splitlines()[0]}). Correct it.") from None
    return pattern


Pattern = Annotated[str, Field(min_length=1), AfterValidator(_valid_pattern)]
Zone = Annotated[str, AfterValidator(known_zone)]
OneOrMore = BeforeValidator(_as_list)
Texts = Annotated[list[str], OneOrMore]


class FileOptions(Settings):
    path: str = Field(min_length=1)
    sheet: str | None = None
    encoding: str | None = None

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            "a".encode(name or "utf-8")
        except LookupError:
            raise ValueError(f"{name!r} is not an encoding. Use a name such as `utf-8` or `cp1250`.") from None
        return name


class Lookup(FileOptions):
    """`key` is a column of the source or of an earlier lookup; `their_key` is its name in this file, if that differs."""

    key: str
    their_key: str | None = None


class StateRule(Settings):
    """What the log rows with one of these `codes` and a text that matches `pattern` mean. With neither, it is about any row."""

    codes: Texts | None = None
    pattern: Pattern | None = None
    means: Literal["stop", "running", "information", "curtailment", "derating"] = "stop"
    category: str | None = None

    @property
    def is_cap(self) -> bool:
        return self.means in ("curtailment", "derating")

    @model_validator(mode="after")
    def _category_is_known(self) -> Self:
        known = contract("events").columns["iec_category"].values
        if self.category not in (None, *known):
            raise ValueError(f"`{self.category}` is no category. {suggest(str(self.category), known)}")
        return self


class Source(FileOptions):
    query: str | None = Field(default=None, min_length=1)
    database: Address | None = None
    overlap_days: int = Field(default=7, ge=1, le=3650)
    timeout_s: float = Field(default=300, gt=0, le=86_400)
    preset: str | None = None
    lookups: Annotated[list[Lookup], OneOrMore] = Field(default_factory=list)
    format: Literal["greenbyte"] | None = None
    columns: dict[str, Texts] = Field(default_factory=dict)
    aliases: dict[str, Texts] = Field(default_factory=dict)
    constants: dict[str, str | bool] = Field(default_factory=dict)
    units: dict[str, str] = Field(default_factory=dict)
    values: dict[str, dict[str, Texts]] = Field(default_factory=dict)
    states: list[StateRule] = Field(default_factory=list)
    stop_codes: Texts | None = None
    stop_values: Texts | None = None
    stop_pattern: Pattern | None = None
    restart_codes: Texts | None = None
    restart_pattern: Pattern | None = None
    state_changes: bool = False
    turbine_columns_hold: Literal["power_kw", "ready_s", "stopped_s"] | None = None
    turbine_from_filename: str | None = None
    not_turbines: Texts = Field(default_factory=list)
    timezone: Zone | None = None
    stamp: Literal["start", "end"] = "start"
    interval_s: int | None = Field(default=None, ge=1, le=86_400)
    period: tuple[datetime, datetime] | None = None
    covers_all_turbines: bool = False
    shows_downtime: bool = True
    day_first: bool | None = None
    decimal: Literal[".", ","] | None = None

    @model_validator(mode="before")
    @classmethod
    def _a_query_needs_no_path(cls, given: Any) -> Any:
        """Its `path` is only what messages call it."""
        if isinstance(given, dict) and bool(given.get("query")) != bool(given.get("database")):
            raise ValueError("`query` and `database` go together. Give both, or a `path` alone.")
        return {"path": "database"} | given if isinstance(given, dict) and given.get("query") else given

    @field_validator("turbine_from_filename")
    @classmethod
    def _has_a_group(cls, pattern: str | None) -> str | None:
        try:
            if pattern is not None and not re.compile(pattern).groups:
                raise ValueError("the pattern has no group. Put brackets round the turbine's name, as in `(T\\d+)`.")
        except re.error as error:
            raise ValueError(f"not a regular expression ({error}). Correct it.") from None
        return pattern

    @field_validator("period", mode="before")
    @classmethod
    def _two_times(cls, period: Any) -> Any:
        if period is None:
            return None
        if isinstance(period, dict) and set(period) == {"start", "end"}:
            period = [period["start"], period["end"]]
        try:
            first, last = (datetime.fromisoformat(str(time)) for time in period)
        except (ValueError, TypeError):
            raise ValueError("write the first and last time as `[2023-01-01, 2024-01-01 00:00]`.") from None
        if first.replace(tzinfo=None) >= last.replace(tzinfo=None):
            raise ValueError("the period ends before it starts. Give the first time, then the last.")
        return first, last

    @property
    def names_stops(self) -> bool:
        return (self.stop_codes, self.stop_values, self.stop_pattern) != (None, None, None)


GROWING_TABLES = ("scada", "weather")
"""A query of these is read again only near its end. The others' ends arrive late, so they are read whole."""
# Settings that mean something for some tables only.
_ONLY_FOR = {
    "format": ("scada", "events"),
    "stamp": ("scada", "weather", "forecast"),
    "interval_s": ("scada", "weather", "forecast"),
    "overlap_days": GROWING_TABLES,
    "shows_downtime": ("scada", "events"),
    "period": ("events", "work_orders", "transfers"),
    "turbine_columns_hold": ("scada",),
    "states": ("events",),
    "stop_codes": ("events",),
    "stop_values": ("events",),
    "stop_pattern": ("events",),
    "restart_codes": ("events",),
    "restart_pattern": ("events",),
    "state_changes": ("events",),
    "covers_all_turbines": ("events",),
}


def check_source(source: Source, table: Contract) -> None:
    for key, tables in _ONLY_FOR.items():
        if table.name not in tables and getattr(source, key) != getattr(Source(path=source.path), key):
            raise ValueError(f"`{key}` applies to {' and '.join(tables)} only. Remove it from {source.path}.")
    for name in (*source.columns, *source.aliases, *source.constants, *source.units, *source.values):
        if name not in table.columns:
            raise ValueError(f"{table.name} has no column `{name}`. {suggest(name, table.columns)}")
    for name, theirs in source.columns.items():
        if len(theirs) > (2 if table.columns[name].type == "time" else 1):
            raise ValueError(f"`{name}` names several columns. Name one, or for a time its date and its clock.")
    for name, words in source.values.items():
        known_values = dict.fromkeys(table.columns[name].vocabulary.values())
        for value in words.keys() - known_values.keys():
            raise ValueError(f"`{name}` has no value `{value}`. {suggest(value, known_values)}")
    if source.stop_values is not None and (
        source.stop_codes is not None or not (source.columns.get("is_stop") or source.format)
    ):
        raise ValueError(
            "`stop_values` are values of the column that `columns.is_stop` names. Name it, and give no `stop_codes`."
        )
    for name, unit in source.units.items():
        known = table.units_of(name)
        if unit_key(unit) not in known:
            raise ValueError(f"`{name}` cannot be in {unit!r}. Its units are: {', '.join(known) or 'none'}.")
