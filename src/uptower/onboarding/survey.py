"""Sorts a site's files into sources, tries reading each, and notes what needs a person."""

import glob
import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path, PurePosixPath
from typing import Any

from uptower.errors import DataError, SettingsError
from uptower.farm.contracts import TABLES, contract
from uptower.farm.failures import TaskTypes, task_key
from uptower.farm.sources import Source
from uptower.ingest.grids.files import TABLE_SUFFIXES, InputFile, each_member, find_files, natural_order, unpack
from uptower.ingest.rows import greenbyte
from uptower.ingest.rows.row_query import Site, all_columns
from uptower.ingest.rows.typed_file import FileReader
from uptower.ingest.rows.wide import full_header, turbine_columns
from uptower.onboarding.guess import Guess, guess_table, turbine_pattern
from uptower.sql import Connection, literal, read_parquet, scalar

RESTART_WORDS = r"back (in|to) (operation|service|production)|restarted|returned to service|wieder in betrieb"
LATE_END_DAYS = 7


@dataclass
class Draft:
    """One source. `answers` are settings that a person must complete, written as comments."""

    table: str
    settings: dict[str, Any]
    files: list[InputFile]
    guess: Guess
    questions: list[str] = field(default_factory=list)
    answers: dict[str, Any] = field(default_factory=dict)
    knows_its_clock: bool = False


def _wildcard(names: list[str]) -> str:
    if len(set(names)) == 1:
        return glob.escape(names[0])
    start = re.sub(r"[\d-]+$", "", os.path.commonprefix(names))  # noqa: RUF071 - a shared start of names, not a folder
    return f"{glob.escape(start)}*{PurePosixPath(names[0]).suffix}"


@dataclass
class Survey:
    connection: Connection
    folder: Path
    scratch: Path
    timezone: str | None
    drafts: list[Draft] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    ratings: dict[str, float] = field(default_factory=dict)
    aliases: dict[str, list[str]] = field(default_factory=dict)
    task_types: Counter[str] = field(default_factory=Counter)

    def look_at(self, paths: Sequence[Path]) -> None:
        groups: dict[Any, list[tuple[InputFile, Guess]]] = defaultdict(list)
        for found in self._files(paths):
            with self._leaving_out():
                for file in each_member(found):
                    with self._leaving_out(), closing(unpack(file, self.scratch)) as unpacked:
                        guess = guess_table(self.connection, next(unpacked), self.scratch)
                        kind = (
                            guess.table,
                            file.path.parent,
                            PurePosixPath(file.name).suffix,
                            tuple(guess.grid.header),
                        )
                        groups[kind].append((file, guess))
        for (table, *_), members in sorted(groups.items(), key=lambda group: group[0][0] != "turbines"):
            files, guess = [file for file, _ in members], members[0][1]
            if self._is_wide(guess):
                table = "scada"
            if table is None:
                self.left_out += [
                    f"{file.name}: is not like any of our tables. Add it by hand if it is one." for file in files
                ]
                continue
            for pattern, own in self._patterns(files):
                self.drafts.append(draft := Draft(table, {"path": pattern}, own, guess))
                self._fill(draft)
                self._try(draft)
        self.drafts.sort(key=lambda draft: TABLES.index(draft.table))

    @contextmanager
    def _leaving_out(self) -> Iterator[None]:
        try:
            yield
        except DataError as error:
            self.left_out.append(str(error).replace("\n", " "))

    @property
    def _site(self) -> Site:
        return Site(self.timezone or "UTC", self.ratings, self.aliases)

    def _files(self, paths: Sequence[Path]) -> Iterator[InputFile]:
        found: set[Path] = set()
        for path in paths:
            if not path.exists():
                raise SettingsError(f"{path}: no such file or folder. Check the paths after --from.")
            inside = [
                inner
                for inner in path.rglob("*")
                if not any(re.match(r"\.|~\$|outputs$", part) for part in inner.relative_to(path).parts)
            ]
            found |= (
                {
                    inner.resolve()
                    for inner in inside
                    if inner.is_file() and inner.suffix.lower() in (*TABLE_SUFFIXES, ".zip", ".gz")
                }
                if path.is_dir()
                else {path.resolve()}
            )
        for path in sorted(found, key=lambda path: natural_order(str(path))):
            is_near = self.folder.resolve().parent in path.parents and len(self.folder.resolve().parents) > 2
            yield InputFile(
                Path(os.path.relpath(path, self.folder.resolve())).as_posix() if is_near else path.as_posix(), path
            )

    def _patterns(self, files: list[InputFile]) -> list[tuple[str, list[InputFile]]]:
        """One pattern that also takes later exports, if it takes no other file."""
        if all(file.members for file in files):
            archives = [file.name.removesuffix(f"/{file.members}") for file in files]
            pattern = f"{_wildcard(archives)}/{_wildcard([str(file.members) for file in files])}"
        else:
            pattern = _wildcard([file.name for file in files])
        with suppress(DataError):
            taken = {member.name for file in find_files(self.folder, pattern) for member in each_member(file)}
            if len(files) > 1 and taken == {file.name for file in files}:
                return [(pattern, files)]
        return [(file.name, [file]) for file in files]

    def _is_wide(self, guess: Guess) -> bool:
        names = self._site.names
        if names is None or "turbine" in guess.found:
            return False
        return len(turbine_columns(full_header(guess.grid, names), names)) > 1

    def _fill(self, draft: Draft) -> None:
        guess, names = draft.guess, self._site.names
        if guess.is_greenbyte:
            draft.settings["format"] = "greenbyte"
            zone = greenbyte.apply_preamble(Source(path="."), guess.grid.preamble, draft.files[0].name).timezone
            draft.knows_its_clock, self.timezone = bool(zone), self.timezone or zone
        elif names and self._is_wide(guess):
            if all(
                rest[:1] in "(["
                for own in turbine_columns(full_header(guess.grid, names), names).values()
                for rest in own.values()
            ):
                draft.settings["turbine_columns_hold"] = "power_kw"
                draft.questions.append("It has a column for each turbine. Is that power?")
            return
        if guess.columns:
            draft.settings["columns"] = guess.columns
            draft.questions.append("Its `columns` are guesses from their names. Are they right?")
        if "turbine" in contract(draft.table).columns and "turbine" not in guess.found:
            if pattern := names and turbine_pattern([file.basename for file in draft.files], names):
                draft.settings["turbine_from_filename"] = pattern
            else:
                draft.answers["constants"] = {"turbine": "its name"}
                draft.questions.append(
                    "Which turbine is it about? Complete `constants`, or name its column under `columns`."
                )
        if draft.table == "work_orders" and "task_type" not in guess.found:
            draft.answers["constants"] = {"task_type": "corrective"}
            draft.questions.append("It has no task type. If every row is a repair, take the # off `constants`.")
        if draft.table == "events" and "ended_at" not in guess.found:
            draft.answers["state_changes"] = True
            draft.questions.append(
                "It has no end times. If each row lasts until the turbine's next, take the # off `state_changes`."
            )
        if draft.table == "events" and not {"is_stop", "iec_category"} & guess.found:
            draft.answers["stop_codes"] = []
            draft.questions.append("Is every row a stop? If not, list the codes that are under `stop_codes`.")

    def _try(self, draft: Draft) -> None:
        """Reads the source's first file as a run would, with stand-ins for the open answers."""
        stand_ins = {
            "constants": {"turbine": next(iter(self.ratings), "")}
            if "turbine" in draft.answers.get("constants", ())
            else draft.answers.get("constants", {})
        }
        site = Site(self.timezone or "UTC") if draft.table == "turbines" else self._site
        reader = FileReader(self.connection, contract(draft.table), site, self.scratch)
        targets = (self.scratch / f"{n}.parquet" for n in count())
        try:
            with closing(unpack(draft.files[0], self.scratch)) as members:
                part, *_ = reader.read(next(members), Source.model_validate(draft.settings | stand_ins), targets)
        except DataError as error:
            draft.questions.append(str(error).replace("\n", " ").removeprefix(draft.files[0].name).lstrip(":, "))
            return
        columns = all_columns(contract(draft.table), part["stored_columns"])
        rows = f"(select {columns} from {read_parquet([self.scratch / '0.parquet'])})"
        if draft.table == "turbines":
            for name, rating, alias in self.connection.execute(
                f"select turbine, rated_power_kw, alias from {rows} where fault is null"
            ).fetchall():
                self.ratings[name], self.aliases[name] = rating, [alias] if alias else []
        if draft.table == "work_orders":
            counts = self.connection.execute(
                f"select task_type, count(*) from {rows} where task_type is not null group by all"
            ).fetchall()
            self.task_types.update(
                {name: number for name, number in counts if task_key(name) not in TaskTypes().kinds()}
            )
        if draft.table == "scada":
            self._judge_power(draft, rows)
        if draft.table == "events":
            self._find_restart_rows(draft, rows)
        self._judge_rows(draft, rows)

    def _judge_power(self, draft: Draft, rows: str) -> None:
        rating = max(self.ratings.values(), default=0)
        top = scalar(
            self.connection,
            f"select quantile_cont(coalesce(power_kw, try_cast(replace(power_kw_emptied, ',', '.') as double)), 0.95) from {rows}",
        )
        if top and rating and (unit := "W" if top > 20 * rating else "MW" if 0 < top < 0.0016 * rating else None):
            draft.settings["units"] = {"power_kw": unit}
            draft.questions.append(f"Its power looks like {unit}, against the rated power. Is it?")

    def _find_restart_rows(self, draft: Draft, rows: str) -> None:
        """Words alone do not make a restart row, so it is named only where stated ends run on far beyond it."""
        query = f"""
            with log as (select *, regexp_matches(message, {literal(RESTART_WORDS)}, 'i') as restarts from {rows})
            select distinct restart.code, restart.message
            from (from log where not restarts and is_stop is not false) as stop
            asof join (from log where restarts) as restart
                on stop.turbine = restart.turbine and stop.started_at < restart.started_at
            where stop.ended_at > restart.started_at + to_days({LATE_END_DAYS}) order by all limit 1"""
        for code, message in self.connection.execute(query).fetchall():
            key, value = ("restart_codes", [code]) if code else ("restart_pattern", f"^{re.escape(message)}$")
            draft.settings[key] = value
            draft.questions.append(f'Some alarms end long after a row "{message}". Does that row mark each restart?')

    def _judge_rows(self, draft: Draft, rows: str) -> None:
        """A series with rows in the hour that spring leaves out is not in local time."""
        if contract(draft.table).is_series and scalar(
            self.connection, f"select count(*) from {rows} where fault = 'clock'"
        ):
            draft.settings["timezone"], draft.knows_its_clock = "UTC", True
            draft.questions.append(
                "Its clock does not change in spring, so it is taken for UTC. Is it on standard local time instead?"
            )
        query = (
            f"select count(*), arg_min(reason, line) from {rows} where fault not in ('clock', "
            f"'not_data', 'repeated_hour') having count(*) > 3"
        )
        for bad, reason in (
            self.connection.execute(query).fetchall() if self.ratings or draft.table == "turbines" else ()
        ):
            draft.questions.append(f"{bad:,} rows would be set aside, the first because: {reason}")
        has_offsets = any(
            re.search(r"\d:\d\d(\.\d+)? ?(Z|UTC|[+-]\d\d(:?\d\d)?)$", cell)
            for row in draft.guess.grid.sample[:5]
            for cell in row
        )
        draft.knows_its_clock |= has_offsets or not contract(draft.table).of_type("time")
