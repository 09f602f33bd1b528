"""La Haute Borne's SCADA, for the scripts that lay something of known size on it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd
import yaml

from uptower.analyses.step import Inputs
from warehouse import build

RATED_KW = 2050
READINGS_PER_H = 6


def real_scada(real: Path) -> pd.DataFrame:
    """Under uptower's names, with times in UTC."""
    (source,) = yaml.safe_load((real / "farm.yml").read_text())["sources"]["scada"]
    names = {theirs: ours for ours, theirs in source["columns"].items()}
    scada = pd.concat(map(pd.read_parquet, sorted(real.glob(source["path"]))), ignore_index=True)
    scada = scada.rename(columns=names)[list(names.values())]
    times = pd.to_datetime(scada["time"], utc=True).dt.tz_localize(None)
    return scada.assign(time=times, turbine=scada["turbine"].astype(str), power_kw=scada["power_kw"].astype(float))


def write_farm(real: Path, folder: Path, **tables: pd.DataFrame) -> Path:
    settings = yaml.safe_load((real / "farm.yml").read_text())
    (turbines,) = settings["sources"]["turbines"]
    settings["sources"] = {"turbines": [turbines | {"path": str(real / turbines["path"])}]}
    folder.mkdir(exist_ok=True)
    for name, rows in tables.items():
        rows.to_parquet(folder / f"{name}.parquet")
        settings["sources"][name] = [{"path": f"{name}.parquet", "timezone": "UTC"}]
    (folder / "farm.yml").write_text(yaml.safe_dump(settings))
    return folder


@contextmanager
def built(real: Path, folder: Path, *models: str, **tables: pd.DataFrame) -> Iterator[Inputs]:
    inputs = build(write_farm(real, folder, **tables), folder, *models)
    with inputs.connection:
        yield inputs


def scaled(power_kw: pd.Series, factor: float | pd.Series) -> pd.Series:
    """What an idle turbine draws stays as it is."""
    return power_kw.where(power_kw <= 0, power_kw * factor)
