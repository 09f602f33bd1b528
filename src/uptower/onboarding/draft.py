"""Writes a survey as a commented `farm.yml`."""

import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import yaml

from uptower.errors import SettingsError
from uptower.farm.sources import known_zone
from uptower.onboarding.survey import Draft, Survey
from uptower.sql import connect

_STAND_INS = {"turbines": "turbines.csv", "scada": "scada/*.csv"}


def init_farm(folder: Path, paths: Sequence[Path], timezone: str | None = None) -> list[str]:
    """Gives the questions that need a person. With no `paths`, it looks in the folder itself."""
    target = folder / "farm.yml"
    if target.exists():
        raise SettingsError(
            f"{target}: already exists, and settings are never overwritten. Move it, or name another folder."
        )
    try:
        timezone = timezone and known_zone(timezone)
    except ValueError as error:
        raise SettingsError(f"--timezone: {error}") from None
    folder.mkdir(parents=True, exist_ok=True)
    with (
        TemporaryDirectory(dir=folder, prefix=".uptower-") as scratch,
        connect(Path(scratch) / "survey.duckdb", "2GB") as connection,
    ):
        survey = Survey(connection, folder, Path(scratch), timezone)
        survey.look_at(paths or [folder])
    general = _general_questions(survey, is_zone_given=bool(timezone))
    with target.open("x", encoding="utf-8") as stream:
        stream.writelines(f"{line}\n" for line in _lines(survey, general))
    by_source = [f"{draft.settings['path']}: {question}" for draft in survey.drafts for question in draft.questions]
    return [*general.values(), *by_source, *(f"Left out: {reason}" for reason in survey.left_out)]


def _general_questions(survey: Survey, is_zone_given: bool) -> dict[str, str]:
    tables, questions = {draft.table for draft in survey.drafts}, {}
    unsure = ", ".join(draft.settings["path"] for draft in survey.drafts if not draft.knows_its_clock)
    if unsure or not is_zone_given:
        questions["timezone"] = (
            "" if is_zone_given else f"Is the site's time zone {survey.timezone or 'UTC'}? Set `timezone`. "
        ) + (
            f"These files do not state their clock, and are read in that zone unless their source has its own: {unsure}."
            if unsure
            else ""
        )
    if "turbines" not in tables:
        questions["turbines"] = (
            "No list of turbines was found. Write turbines.csv, with the columns `turbine` and `rated_power_kw`."
        )
    if not {"scada", "events"} & tables:
        questions["scada"] = "No SCADA and no event log was found. One of them is needed: give its `path`."
    if survey.task_types:
        found = ", ".join(f'"{name}" ({number:,})' for name, number in survey.task_types.most_common(60))
        questions["task_types"] = f"Which kind of work is each task type? Put them under `task_types`: {found}."
    return questions


def _entry(key: str, value: Any) -> str:
    text = yaml.safe_dump({key: value}, default_flow_style=True, allow_unicode=True, width=10_000, sort_keys=False)
    return " ".join(text.strip()[1:-1].splitlines())


def _comment(text: str | None, indent: int = 0) -> list[str]:
    printable = "".join(character if character.isprintable() else " " for character in text or "")
    return (
        [
            f"{' ' * indent}# {line}"
            for line in textwrap.wrap(
                f"CHECK: {printable}", 110 - indent, break_long_words=False, break_on_hyphens=False
            )
        ]
        if text
        else []
    )


def _source(draft: Draft) -> Iterator[str]:
    for question in draft.questions:
        yield from _comment(question, 4)
    for number, (key, value) in enumerate(draft.settings.items()):
        yield f"    {' ' if number else '-'} {_entry(key, value)}" + (
            f"  # {len(draft.files)} files" if key == "path" and len(draft.files) > 1 else ""
        )
    yield from (f"      # {_entry(key, value)}" for key, value in draft.answers.items())


def _lines(survey: Survey, general: dict[str, str]) -> Iterator[str]:
    yield "# Drafted by `uptower init`. Answer each CHECK, then `uptower run` this folder. docs/farm-yml.md has every setting."
    yield _entry("name", survey.folder.resolve().name)
    yield from _comment(general.get("timezone"))
    yield from (_entry("timezone", survey.timezone or "UTC"), "", "sources:")
    for table, path in _STAND_INS.items():
        if table in general:
            yield from (*_comment(general[table], 2), f"  {table}:", f"    - {_entry('path', path)}")
    for table in dict.fromkeys(draft.table for draft in survey.drafts):
        yield f"  {table}:"
        for draft in survey.drafts:
            yield from _source(draft) if draft.table == table else ()
    if "task_types" in general:
        yield from ("", *_comment(general["task_types"]), "task_types:")
        yield from (
            f"  {kind}: []" for kind in ("corrective", "annual_service", "inspection", "retrofit", "balance_of_plant")
        )
    yield from ("", "# What a stopped hour is worth.", "# price_per_mwh: 120", "# currency: EUR")
    yield from (
        "",
        "# For fault diagnosis, name each component's SCADA columns.",
        "# components:",
        "#   gearbox:",
        "#     temperature: [Gear bearing temperature]",
    )
    for reason in survey.left_out:
        yield from _comment(f"left out: {reason}")
