"""Reads a scenario file, its variants, and what it takes from a weather record or a farm's results."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import pandas as pd

from uptower.errors import DataError, SettingsError
from uptower.farm.settings import Farm, FarmSettings
from uptower.farm.source_lists import Sources
from uptower.farm.sources import Source
from uptower.ingest.table import ingest_table
from uptower.quality.checks import checks_for
from uptower.simulation.from_farm import failures_of, power_curve_of, with_lives
from uptower.simulation.scenario import Scenario
from uptower.support.sql import connect
from uptower.support.workdir import Workdir, find_farm_file
from uptower.support.yaml_models import read_yaml, validate
from uptower.versions.store import find_version


class Case(NamedTuple):
    """A scenario, and the weather record that it names: time, wind_speed_ms, wave_height_m."""

    scenario: Scenario
    record: pd.DataFrame | None = None


def merged(base: Any, changes: Any) -> Any:
    """Changes go key by key into blocks; `null` takes a key away."""
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    both = base | {key: merged(base.get(key), value) for key, value in changes.items()}
    return {key: value for key, value in both.items() if value is not None}


def load_scenarios(path: Path | str) -> list[Case]:
    """The file's scenario, then each of its `variants`."""
    path = Path(path)
    content, tree = read_yaml(path)
    variants = content.pop("variants", None) or {}
    if not (isinstance(variants, dict) and all(isinstance(changes, dict) for changes in variants.values())):
        raise SettingsError(f"{path}, `variants`: give each variant a name, and under it the settings that it changes.")
    content = {"name": path.stem} | content
    base = validate(Scenario, content, tree, path)
    taken, farm_record = _take_from_farm(base, path.parent)
    records: dict[str, pd.DataFrame] = {}
    cases = []
    for name, changes in [(base.name, {}), *variants.items()]:
        try:
            scenario = validate(Scenario, merged(merged(taken, content), changes | {"name": name}), tree, path)
        except SettingsError as error:
            raise SettingsError(f'{error} (in "{name}")') from None
        source = scenario.weather.record
        if source and repr(source) not in records:
            records[repr(source)] = read_record(source, path, scenario.timezone)
        cases.append(Case(scenario, records[repr(source)] if source else farm_record))
    return cases


def _take_from_farm(scenario: Scenario, folder: Path) -> tuple[dict[str, Any], pd.DataFrame | None]:
    """Settings that the file's own then override."""
    link = scenario.from_farm
    if link is None:
        return {}, None
    version = find_version(
        Workdir(folder / link.workdir if link.workdir else find_farm_file(folder / link.path).parent), None
    )
    taken: dict[str, Any] = {}
    if "failures" in link.take:
        heavy = next((name for name, charter in scenario.charters.items() if charter.round_the_clock), "crew")
        chosen = version.table("failure_rates").merge(version.table("failure_definitions").query("is_chosen"))
        months = version.table("turbine_months")
        running_years = chosen["turbine_years"].sum() * (1 - months["down_h"].sum() / (months["observed_h"].sum() or 1))
        events = version.table("downtime_catalogue").merge(version.table("failures").query("is_chosen")[["event_id"]])
        taken["failures"] = failures_of(events, running_years, heavy)
        if "wear_years" in version.tables:
            # A class that the lives replace wholly stays, with no rate, since a scenario may name it.
            emptied = {name: task | {"per_year": 0} for name, task in taken["failures"].items()}
            swaps = version.table("wear_replacements").rename(columns={"component": "replaces"})
            failures = emptied | failures_of(
                events.merge(swaps, "left", ["turbine", "started_at"]), running_years, heavy
            )
            taken["failures"] = with_lives(failures, version.table("life_draws"), version.table("wear_years"), heavy)
    if "power_curve" in link.take:
        taken["site"] = {"power_curve": power_curve_of(version.table("power_curves"))}
    return taken, version.table("weather") if "weather" in link.take else None


def read_record(source: Source, scenario_path: Path, zone: str) -> pd.DataFrame:
    """Read as a farm's `weather` is, and held to the same blocking checks."""
    settings = FarmSettings.model_construct(
        timezone=zone, sources=Sources.model_construct(turbines=[], weather=[source])
    )
    with TemporaryDirectory() as store, connect() as connection:
        for table in ("turbines", "weather"):
            ingest_table(connection, Farm(scenario_path.absolute(), settings), table, Path(store))
        for check in checks_for("weather", settings):
            query = f"select finding from ({check.measure}) where value > {check.limit}"
            if check.is_blocking and (findings := connection.execute(query).fetchall()):
                raise DataError(f"{findings[0][0]}\nCorrect the record, or `weather.record` in {scenario_path}.")
        return connection.sql("select time, wind_speed_ms, wave_height_m from raw.weather order by time").df()
