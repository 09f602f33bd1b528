"""`uptower init`: from a site's exports to a `farm.yml` that runs."""

import re
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from uptower.errors import DataError, SettingsError
from uptower.farm.components import Component
from uptower.farm.contracts import TABLES, contract
from uptower.farm.presets import find_preset, presets
from uptower.farm.settings import FarmSettings
from uptower.farm.sources import known_zone
from uptower.ingest.rows import greenbyte
from uptower.ingest.rows.wide import full_header, turbine_columns
from uptower.ingest.values.names import TurbineNames
from uptower.onboarding.components import propose_components
from uptower.onboarding.draft import Draft
from uptower.onboarding.farm_file import farm_lines
from uptower.onboarding.guess import Guesser, possible_headings
from uptower.onboarding.interview import Interview, Prompt, listing
from uptower.onboarding.log_states import join_code_lists, mark_unlisted_codes, settle_log
from uptower.onboarding.name_column import settle_name_column
from uptower.onboarding.power_columns import settle_power_and_wind
from uptower.onboarding.readings import ask_if_filtered, require_main_readings, settle_power_unit
from uptower.onboarding.rivals import settle_rival_prices, settle_rival_scada
from uptower.onboarding.survey import UNKNOWN, Survey
from uptower.onboarding.task_types import propose_task_types
from uptower.onboarding.trial import MEMORY, Trial
from uptower.onboarding.turbine_list import complete_list, write_list
from uptower.onboarding.turbine_names import (
    Turbines,
    match_names,
    names_in_headings,
    point_to_turbine,
    read_list,
    settle_open_turbines,
)
from uptower.support.sql import connect

_ASKED_IF_SEVERAL = {
    "prices": ("price_per_mwh", "It has several prices: {}. Which is the farm paid?"),
    "meter": ("energy_mwh", "It has several energies: {}. Which is the net export in each interval?"),
}
MOST_ZONES_LISTED = 20
_MATERIAL = re.compile(r"mat|part|spare", re.IGNORECASE)


def init_farm(
    folder: Path, paths: Sequence[Path], timezone: str | None = None, prompt: Prompt | None = None
) -> list[str]:
    """Gives what a person should check. With no `paths`, it looks in the folder itself."""
    target, interview = folder / "farm.yml", Interview(prompt)
    _require_a_fresh_start(target, timezone)
    folder.mkdir(parents=True, exist_ok=True)
    with (
        TemporaryDirectory(dir=folder, prefix=".uptower-") as scratch,
        connect(Path(scratch) / "survey.duckdb", MEMORY) as connection,
    ):
        survey = Survey(folder, Guesser(connection, presets(folder), Path(scratch)))
        drafts = survey.drafts(paths or [folder])
        trial = Trial(connection, folder, Path(scratch), interview, timezone or _ask_zone(interview, drafts), drafts)
        turbines = read_list(trial)
        components = _read_sources(trial, turbines)
        new_list = complete_list(trial, turbines)
        for draft in trial.of("events"):
            settle_log(trial, draft)
            mark_unlisted_codes(trial, draft)
        general = {
            "name": folder.resolve().name,
            "timezone": trial.timezone,
            "turbine_aliases": turbines.aliases,
            "task_types": propose_task_types(trial),
            "components": components,
        }
    return _write(trial, general, turbines, new_list, survey.unreadable)


def _require_a_fresh_start(target: Path, timezone: str | None) -> None:
    if target.exists():
        raise SettingsError(
            f"{target}: already exists, and settings are never overwritten. Move it, or name another folder."
        )
    try:
        known_zone(timezone or "UTC")
    except ValueError as error:
        raise SettingsError(f"--timezone: {error}") from None


def _ask_zone(interview: Interview, drafts: list[Draft]) -> str:
    declared = (greenbyte.declared_zone(draft.guess.grid.preamble) for draft in drafts)
    question = "What is the site's time zone? Months and shifts follow it, and so do times that state no clock."
    otherwise = "For another, write its name here, such as Europe/London. A source can have its own `timezone`."
    return interview.ask("timezone", question, next(filter(None, declared), "UTC"), known_zone, otherwise)


def _read_sources(trial: Trial, turbines: Turbines) -> dict[str, Any]:
    """Reads every source but the turbines', and works out whose rows it has. Gives the components."""
    signals = {draft: _signals(trial, draft, turbines) for draft in trial.of("scada", "weather", UNKNOWN)}
    headings = [heading for of_draft in signals.values() for heading in of_draft]
    components = propose_components(headings)
    settings = FarmSettings.model_construct(
        components={name: Component.model_validate(declared) for name, declared in components.items()}
    )
    trial.contracts["scada"] = settings.contract("scada")
    join_code_lists(trial)
    for table in TABLES[1:]:
        for draft in trial.of(table):
            _settle_columns(trial, draft, turbines, signals.get(draft, []))
            _read_source(trial, draft)
            if draft in trial.of("scada") and "power_kw" in trial.columns(draft):
                settle_power_unit(trial, draft, max(turbines.ratings.values(), default=None))
                ask_if_filtered(trial, draft)
        if table == "scada":
            require_main_readings(trial)
            _require_answers(trial)
        if "turbine" in contract(table).columns:
            match_names(trial, turbines, table)
    settle_open_turbines(trial, turbines)
    settle_rival_scada(trial)
    settle_rival_prices(trial)
    stored = {name for draft in trial.of("scada") for shard in trial.shards[draft] for name in shard["stored_columns"]}
    read = {column.description for name, column in trial.contracts["scada"].columns.items() if name in stored}
    components = propose_components(heading for heading in headings if heading.strip() in read)
    if components:
        trial.interview.mark(
            "components", "These are proposed from SCADA's headings, for diagnosis. Read them through."
        )
    return components


def _signals(trial: Trial, draft: Draft, turbines: Turbines) -> list[str]:
    """A draft's headings, if it is SCADA. One with columns for each turbine is, and those lose their turbines' names."""
    if not (found := names_in_headings(draft, turbines)):
        return draft.guess.grid.header if draft.table == "scada" else []
    draft.table, draft.guess.found = "scada", {}
    draft.guess.columns = {name: heading for name, heading in draft.guess.columns.items() if name == "time"}
    draft.settings["columns"] = dict(draft.guess.columns)
    draft.needs_known_names = True
    trial.known_names = list(dict.fromkeys([*trial.known_names, *found]))
    names = TurbineNames(found)
    columns = turbine_columns(full_header(draft.guess.grid, names), names)
    return [signal for signals in columns.values() for signal in signals.values()]


def _require_answers(trial: Trial) -> None:
    """SCADA that cannot be told from its look-alikes stops `init`, unless other files hold SCADA for certain."""
    questions = [_why(draft) for draft in trial.drafts if draft.table == "scada" and draft.is_open_question]
    if questions and not trial.of("scada"):
        cure = (
            "Nothing was written. Run `init` in a terminal to answer, or write farm.yml by hand: see docs/farm-yml.md."
        )
        raise DataError("\n".join([*questions, cure]))


def _settle_columns(trial: Trial, draft: Draft, turbines: Turbines, signals: list[str]) -> None:
    """Those that a wrong heading would ruin are tested by their values."""
    guess = draft.guess
    if "turbine" in contract(draft.table).columns and not draft.needs_known_names:
        settle_name_column(trial, draft, turbines.names)
        point_to_turbine(trial, draft, turbines)
    if guess.preset:
        if assumes := find_preset(guess.preset, trial.folder).tables[draft.table].assumes:
            trial.interview.mark(draft.path, assumes)
    elif draft.table == "scada":
        settle_power_and_wind(trial, draft, signals)
    elif draft.table in _ASKED_IF_SEVERAL:
        _choose_among_several(trial, draft, *_ASKED_IF_SEVERAL[draft.table])


def _choose_among_several(trial: Trial, draft: Draft, column: str, question: str) -> None:
    guess = draft.guess
    if column in guess.columns and len(headings := possible_headings(guess.grid, draft.table, column)) > 1:
        question = question.format(listing(headings, MOST_ZONES_LISTED))
        draft.update(
            {"columns": {column: trial.interview.choose(draft.path, question, headings, "If not, correct `columns`.")}}
        )
        del guess.columns[column]


def _read_source(trial: Trial, draft: Draft) -> None:
    guess, interview = draft.guess, trial.interview
    if draft.table == "work_orders" and "task_type" not in guess.found:
        draft.update({"constants": {"task_type": "corrective"}})
        if not interview.agrees(
            draft.path, "It has no task type. Is every row a repair?", "If not, remove this source."
        ):
            draft.left_out_because = "it has no task type"
    if not trial.read(draft):
        return
    if guess.columns:
        pairs = listing([f'"{theirs}" as `{ours}`' for ours, theirs in guess.columns.items()])
        interview.mark(draft.path, f"It reads {pairs}. If that is wrong, correct `columns`.")
    if "material_cost" in guess.found and not _MATERIAL.search(heading := guess.heading("material_cost")):
        interview.mark(
            draft.path,
            f'"{heading}" is read as the cost of parts. If it holds more, add `material_cost: null` to `columns`.',
        )
    _settle_clock(trial, draft)


def _settle_clock(trial: Trial, draft: Draft) -> None:
    """A series with rows in the hour that spring leaves out is not in local time."""
    if contract(draft.table).is_series and trial.fetch(
        f"select 1 from {trial.all_rows(draft)} where fault = 'clock' limit 1"
    ):
        question = "Its clock does not change in spring. Which zone is it in?"
        otherwise = "For standard time all year, write a zone such as Etc/GMT-1, which is one hour ahead of UTC."
        draft.update({"timezone": trial.interview.ask(draft.path, question, "UTC", known_zone, otherwise)})
        trial.read(draft)


def _write(
    trial: Trial, general: dict[str, Any], turbines: Turbines, new_list: Path | None, unreadable: list[str]
) -> list[str]:
    for draft in trial.of(UNKNOWN):
        draft.left_out_because = "it is not like any of our tables. Add it by hand if it is one"
    unused = [draft for draft in trial.drafts if draft.left_out_because]
    left_out = [*map(_why, unused), *dict.fromkeys(" ".join(reason.split()) for reason in unreadable)]
    if not (trial.of("scada", "events") and turbines.all):
        raise DataError(
            "\n".join(
                [
                    "No SCADA and no event log could be read, and one of them is needed. "
                    "These files were seen; docs/farm-yml.md says how to set one up by hand.",
                    *(f"{draft.path}: it looks like `{draft.table}`." for draft in trial.of(*TABLES)),
                    *left_out,
                ]
            )
        )
    drafts = [draft for draft in trial.drafts if not (draft.table == "turbines" and new_list)]
    if new_list:
        write_list(turbines, new_list)
        drafts.append(Draft("turbines", {"path": new_list.name}, [], trial.drafts[0].guess))
    elsewhere = [
        reason for reason in left_out if reason not in {_why(draft) for draft in drafts if draft.table in TABLES}
    ]
    with (trial.folder / "farm.yml").open("x", encoding="utf-8") as stream:
        stream.writelines(f"{line}\n" for line in farm_lines(general, drafts, trial.interview.marks, elsewhere))
    marks = [
        mark
        for mark in trial.interview.marks
        if mark.about not in {draft.path for draft in unused if draft.table in TABLES}
    ]
    return [*(f"{mark.about}: {mark.text}" for mark in marks), *(f"Left out: {reason}" for reason in left_out)]


def _why(draft: Draft) -> str:
    sheet = f" [{draft.settings['sheet']}]" if "sheet" in draft.settings else ""
    return f"{draft.path}{sheet}: {draft.left_out_because}."
