"""Presets: the settings that read a known system's exports, and the headings that identify them.

Ours are in `data_contracts/presets/`. A farm's own, in `presets/` beside its `farm.yml`, come before them.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from uptower.errors import suggest
from uptower.farm.contracts import TABLES, contract, squash
from uptower.farm.failures import AssemblyRule, TaskTypes
from uptower.farm.sources import Source, Texts, check_source
from uptower.support.resources import data_folder
from uptower.support.yaml_models import Settings, read_yaml, validate

FOLDER = "presets"
OR = " | "


class Signs(Settings):
    """A file has every one of these `headings`, where `a | b` is either, and a name that matches `file_name`."""

    headings: Texts = Field(min_length=1)
    file_name: re.Pattern[str] | None = None

    def fit(self, header: Sequence[str], name: str = "") -> bool:
        present = set(map(squash, header))
        has_headings = all(present.intersection(map(squash, heading.split(OR))) for heading in self.headings)
        return has_headings and (self.file_name is None or bool(self.file_name.search(name)))


class Layout(Signs):
    settings: Source
    assumes: str | None = None
    """What it takes for granted, and a site should check. `init` says it."""

    @field_validator("settings", mode="before")
    @classmethod
    def _needs_no_path(cls, given: Any) -> Any:
        return {"path": "this preset"} | given if isinstance(given, dict) else given


class LookAlike(Signs):
    """A file of the same system that must not be read."""

    because: str


class Preset(Settings):
    description: str
    tables: dict[str, Layout] = Field(default_factory=dict)
    leave_out: list[LookAlike] = Field(default_factory=list)
    task_types: TaskTypes = TaskTypes()
    assembly_rules: list[AssemblyRule] = Field(default_factory=list)

    @model_validator(mode="after")
    def _fits_the_contracts(self) -> Self:
        for table, layout in self.tables.items():
            if table not in TABLES:
                raise ValueError(f"`tables.{table}` is no input table. {suggest(table, TABLES)}")
            check_source(layout.settings, contract(table))
        return self

    def fill(self, source: Source, table: str) -> Source:
        """The source's own settings stand. Its `states` go before the preset's, which any other list of stops replaces."""
        if table not in self.tables:
            readable = ", ".join(self.tables) or "no table; name it under `assembly_rules`"
            raise ValueError(f"the preset `{source.preset}` has no {table}. It reads: {readable}.")
        defaults = self.tables[table].settings
        filled = {key: getattr(defaults, key) for key in defaults.model_fields_set - source.model_fields_set}
        mappings = [(key, getattr(defaults, key), own) for key, own in source if isinstance(own, dict)]
        filled |= {key: default | own for key, default, own in mappings if isinstance(default, dict)}
        filled["states"] = [*source.states, *(rule for rule in defaults.states if rule not in source.states)]
        if source.names_stops:
            filled |= {key: getattr(source, key) for key in ("states", "stop_codes", "stop_values", "stop_pattern")}
        return source.model_copy(update=filled)


def _read_folder(folder: Path) -> dict[str, Preset]:
    files = sorted(file for file in folder.glob("*") if file.suffix in (".yml", ".yaml"))
    return {file.stem: validate(Preset, *read_yaml(file), file) for file in files}


@cache
def _built_in() -> dict[str, Preset]:
    return _read_folder(data_folder("data_contracts") / FOLDER)


def presets(farm_folder: Path | None = None) -> dict[str, Preset]:
    local = _read_folder(farm_folder / FOLDER) if farm_folder else {}
    return local | {name: preset for name, preset in _built_in().items() if name not in local}


def find_preset(name: str, farm_folder: Path | None = None) -> Preset:
    known = presets(farm_folder)
    if name not in known:
        raise ValueError(f"there is no preset `{name}`. {suggest(name, known)} Yours go in {FOLDER}/ beside farm.yml.")
    return known[name]


def with_preset_rules(rules: list[Any], farm_folder: Path | None) -> Iterator[Any]:
    """An entry that only names a preset stands for that preset's assembly rules."""
    for rule in rules:
        if not (isinstance(rule, dict) and rule.keys() == {"preset"}):
            yield rule
        elif preset_rules := find_preset(str(rule["preset"]), farm_folder).assembly_rules:
            yield from preset_rules
        else:
            raise ValueError(f"the preset `{rule['preset']}` has no assembly rules. Remove the entry.")
