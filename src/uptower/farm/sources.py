"""One source in `farm.yml`: which files or query it is, and how to read them."""

import re
from datetime import datetime
from functools import cache
from typing import Annotated, Any, Literal, Self
from zoneinfo import available_timezones

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from uptower.errors import suggest
from uptower.farm.addresses import Address
from uptower.farm.contracts import InputContract, contract
from uptower.farm.units import unit_key
from uptower.support.yaml_models import Settings


@cache
def known_zone(name: str) -> str:
    if name not in available_timezones():
        raise ValueError(f"{name!r} is not a time zone. Use a name such as `UTC`, `Europe/London` or `Etc/GMT-1`.")
    return name


def _as_list(value: Any) -> Any:
    return [] if value is None else value if isinstance(value, list | tuple) else [value]


def _as_codes(value: Any) -> Any:
    """YAML takes `400, 401` for one text."""
    is_listing = isinstance(value, str) and re.fullmatch(r"[^\s,;]+(\s*[,;]\s*[^\s,;]+)+", value.strip())
    return re.split(r"\s*[,;]\s*", value.strip()) if is_listing else _as_list(value)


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
Codes = Annotated[list[str], BeforeValidator(_as_codes)]


class FileOptions(Settings):
    path: str = Field(min_length=1)
    """A file or a pattern (`*`, `**`), relative to `farm.yml`. It may go on into zip archives, as in `20*.zip/grid_*.csv`."""
    sheet: str | None = None
    """A workbook's sheet. Default: those that hold the table."""
    encoding: str | None = None
    """Needed only for code pages other than Western European."""

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            "a".encode(name or "utf-8")
        except LookupError:
            raise ValueError(f"{name!r} is not an encoding. Use a name such as `utf-8` or `cp1250`.") from None
        return name


class Lookup(FileOptions):
    key: str
    """A column of the source, or of an earlier lookup."""
    their_key: str | None = None
    """Its name in this file, if that differs."""


class StateRule(Settings):
    """What the log rows with one of these `codes` and a text that matches `pattern` mean. With neither, it is about any row."""

    codes: Codes | None = None
    """A row must have one of these."""
    pattern: Pattern | None = None
    """A regular expression that the row's `message` must match."""
    means: Literal["stop", "running", "information", "curtailment", "derating"] = "stop"
    """What such a row is."""
    category: str | None = None
    """Its IEC category."""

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
    """SQL to read in place of files. It needs no `path`."""
    database: Address | None = None
    """The query's database, as an address or the `$VARIABLE` that holds one."""
    overlap_days: int = Field(default=7, ge=1, le=3650)
    """How far back a query of `scada` or `weather` is read again."""
    timeout_s: float = Field(default=300, gt=0, le=86_400)
    """How long a database may be silent."""
    preset: str | None = None
    """The settings for a known system, such as `siemens`."""
    lookups: Annotated[list[Lookup], OneOrMore] = Field(default_factory=list)
    """Other files whose columns join this one's."""
    format: Literal["greenbyte"] | None = None
    """The same as that preset. Otherwise the format is detected."""
    columns: dict[str, Texts] = Field(default_factory=dict)
    """Our name to theirs, where no alias finds it. `[Date, Time]` joins the columns of a time; `null` ignores one."""
    aliases: dict[str, Texts] = Field(default_factory=dict)
    """Our name to the headings that it may have, best first. Unlike with `columns`, a file need not have one."""
    constants: dict[str, str | bool] = Field(default_factory=dict)
    """A value for a column that the file lacks."""
    units: dict[str, str] = Field(default_factory=dict)
    """A column's unit, such as `{power_kw: MW}`, where neither its header nor a units row gives it."""
    values: dict[str, dict[str, Texts]] = Field(default_factory=dict)
    """The file's words for a column's values, as in `{direction: {drop_off: [Ab], pick_up: [Auf]}}`."""
    where: dict[str, Annotated[Texts, Field(min_length=1)]] = Field(default_factory=dict)
    """The rows to read, by a heading and the values to keep, as in `{Area: West}`. The others are set aside."""
    missing_values: Codes | dict[str, Codes] = Field(default_factory=list)
    """What the file writes for no value, as in `[-99.99, Bad]`, or by our column, as in `{wind_speed_ms: 99}`."""
    later_rows_correct: bool = False
    """Whether a file may hold many rows that correct its own earlier ones."""
    states: list[StateRule] = Field(default_factory=list)
    """For a log, rules for what its rows mean."""
    stop_codes: Codes | None = None
    """For a log in which only some rows are stops: their codes."""
    stop_values: Texts | None = None
    """The same by their values in the column that `columns.is_stop` names."""
    stop_pattern: Pattern | None = None
    """The same by a regular expression for their `message`."""
    restart_codes: Codes | None = None
    """The codes of the rows that mark a restart. Each stop then lasts until the next."""
    restart_pattern: Pattern | None = None
    """The same by a regular expression for their `message`."""
    state_changes: bool = False
    """For a log with no end times, in which each row lasts until the turbine's next. Where restart rows are named, only
    they and the stops change the state. Files that overlap in time are separate sequences."""
    turbine_columns_hold: Literal["power_kw", "ready_s", "stopped_s"] | None = None
    """For SCADA whose headings are only turbine names."""
    turbine_from_filename: str | None = None
    """A regular expression whose first group is the turbine."""
    not_turbines: Texts = Field(default_factory=list)
    """Names whose rows are no turbine's, such as a mast's. They are set aside, and are no fault of the file."""
    timezone: Zone | None = None
    """The zone of stamps without an offset. Default: what the file declares, else the farm's."""
    stamp: Literal["start", "end"] = "start"
    """Which end of the averaging interval a time marks."""
    interval_s: int | None = Field(default=None, ge=1, le=86_400)
    """The averaging interval. Default: the commonest step in each file, or any other from where it comes 12 times running."""
    period: tuple[datetime, datetime] | None = None
    """What an event log, work orders or transfers cover, as `[2023-01-01, 2024-01-01]`. A date means its midnight."""
    covers_all_turbines: bool = False
    """Whether a log also covers turbines that it never names."""
    shows_downtime: bool = True
    """`false` for filtered SCADA, which then feeds no availability and no failure rate. On a log, `false` leaves the
    stops to SCADA, and the log only names them."""
    day_first: bool | None = None
    """Needed only where no date in the file settles it."""
    decimal: Literal[".", ","] | None = None
    """Needed only where no number in the file settles it."""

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

    def missing_in(self, column: str) -> list[str]:
        return self.missing_values.get(column, []) if isinstance(self.missing_values, dict) else self.missing_values

    @property
    def names_stops(self) -> bool:
        return (self.stop_codes, self.stop_values, self.stop_pattern) != (None, None, None)


GROWING_TABLES = ("scada", "weather")
"""A query of these is read again only near its end. The others' ends arrive late, so they are read whole."""
_MOST_PARTS = {"time": 6, "month": 2}
# Settings that mean something for some tables only.
_ONLY_FOR = {
    "format": ("scada", "events"),
    "stamp": ("scada", "weather", "forecast", "prices", "meter"),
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


def check_source(source: Source, table: InputContract) -> None:
    for key, tables in _ONLY_FOR.items():
        if table.name not in tables and getattr(source, key) != getattr(Source(path=source.path), key):
            raise ValueError(f"`{key}` applies to {' and '.join(tables)} only. Remove it from {source.path}.")
    marked = source.missing_values if isinstance(source.missing_values, dict) else ()
    for name in (*source.columns, *source.aliases, *source.constants, *source.units, *source.values, *marked):
        if name not in table.columns:
            raise ValueError(f"{table.name} has no column `{name}`. {suggest(name, table.columns)}")
    for name, theirs in source.columns.items():
        if len(theirs) > _MOST_PARTS.get(table.columns[name].type, 1):
            raise ValueError(
                f"`{name}` names several columns. Name one, or for a time its date and its clock, or its parts from the year down."
            )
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
