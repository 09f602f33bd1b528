"""One table in random mixes of shape, unit, clock and spelling gives the clean result, or a refusal that names the cause."""

import random
import re

import numpy as np
import pandas as pd
import pytest

from support import ingest, rows, write_farm
from uptower import DataError

FARM_ZONE = "Europe/Berlin"
# For each column: its name, then each unit as a heading states it and the factor to it.
UNITS = {
    "power_kw": ("Power", {"": 1, "kW": 1, "MW": 1e-3, "W": 1e3, "kWh": 1 / 6, "PS": 1.36}),
    "wind_speed_ms": ("Wind speed", {"": 1, "m/s": 1, "km/h": 3.6, "kts": 3600 / 1852}),
    "ready_s": ("Ready", {"": 1, "s": 1, "min": 1 / 60, "%": 1 / 6, "unstated percent": 1 / 6}),
}
# What the heading says, the clock that it means, and what each cell ends with.
CLOCKS = [
    *(("", FARM_ZONE, ""), ("UTC", "UTC", ""), ("GMT", "UTC", ""), ("UTC+3", "Etc/GMT-3", ""), ("CET", FARM_ZONE, "")),
    *(
        ("", "Europe/Helsinki", " %z"),
        ("", "Europe/London", " %Z"),
        ("UTC", "America/New_York", " %Z"),
        ("IST", "Asia/Kolkata", ""),
    ),
]
SPELLINGS = [
    "%Y-%m-%d %H:%M:%S",
    "%d/%m/%Y %H:%M",
    "%m/%d/%Y %I:%M %p",
    "%d.%m.%y %H:%M",
    "%d %b %Y %H:%M",
    "%d%b%Y:%H:%M:%S",
]
SHAPES = ["long", "wide", "two rows", "tagged", "split", "padded", "units row"]
CAUSES = r'cannot be in "PS"|time zone "IST"|could be .* or .*no other value settles it|required column `power_kw`.*Power \(PS\)'


def clean_table(chance):
    start = chance.choice(["2023-01-17 05:00", "2023-07-04 09:00", "2023-03-25 23:30", "2023-10-28 23:00"])
    times = pd.date_range(start, periods=24, freq="10min", tz="UTC")
    table = pd.DataFrame({"turbine": np.repeat(["A01", "A02"], len(times)), "time": times.append(times)})
    table["ready_s"] = [chance.choice([600] * 6 + [0, 150]) for _ in table.index]
    table["power_kw"] = [chance.randrange(6, 1990, 6) * (ready > 0) for ready in table["ready_s"]]
    return table.assign(wind_speed_ms=[chance.randrange(30, 200) / 10 for _ in table.index])


def written(table, chance):
    """The text of each file."""
    shape, (zone, clock, ending) = chance.choice(SHAPES), chance.choice(CLOCKS)
    delimiter, mark = chance.choice([(",", "."), (";", ","), ("\t", ".")])
    time = f"Time ({zone})" if zone and shape != "units row" else "Time"
    cells = pd.DataFrame({"Turbine": table["turbine"].str.replace("A0", chance.choice(["A0", "a-"]))})
    cells[time] = table["time"].dt.tz_convert(clock).dt.strftime(chance.choice(SPELLINGS) + ending)
    below = ["", zone]
    for column, (name, units) in UNITS.items():
        unit = chance.choice(list(units))
        values = (
            (table[column] * units[unit]).map("{:.7f}".format).str.rstrip("0").str.rstrip(".").str.replace(".", mark)
        )
        stated = "" if unit.startswith("unstated") else unit
        below.append(stated)
        if stated and shape != "units row":
            is_in_cells = unit != "PS" and chance.random() < 0.3
            name, values = (name, values + f" {unit}") if is_in_cells else (f"{name} ({unit})", values)
        cells[name] = values
    return [frame.to_csv(sep=delimiter, index=False) for frame in shaped(cells, shape, below)]


def shaped(cells, shape, below):
    key, signals = list(cells.columns[:2]), list(cells.columns[2:])
    if shape == "split":
        return [cells[[*key, signal]] for signal in signals]
    if shape == "tagged":
        return [cells.melt(key, var_name="Tag", value_name="Value", ignore_index=False).sort_index(kind="stable")]
    if shape == "padded":
        return [pd.concat([cells[key], cells, cells[key]]).sort_index(kind="stable")]
    if shape == "units row":
        return [pd.concat([pd.DataFrame([below], columns=cells.columns), cells])]
    if shape in ("wide", "two rows"):
        by_turbine = {name: rows[signals].reset_index(drop=True) for name, rows in cells.groupby("Turbine")}
        wide = pd.concat({"": cells[key[1:]][: len(cells) // 2], **by_turbine}, axis=1)
        return [wide if shape == "two rows" else wide.set_axis([" ".join(pair).strip() for pair in wide], axis=1)]
    return [cells]


@pytest.mark.parametrize(
    "seeds",
    [
        range(6),
        pytest.param(range(6, 20), marks=pytest.mark.slow),
        pytest.param(range(20, 60), marks=[pytest.mark.slow, pytest.mark.long]),
    ],
    ids=str,
)
def test_a_table_reads_as_the_clean_one_or_is_refused_with_the_cause(tmp_path, seeds):
    refused = 0
    for seed in seeds:
        chance = random.Random(seed)
        table = clean_table(chance)
        farm = write_farm(tmp_path / str(seed), {"scada": {"path": "s*.csv"}}, {"timezone": FARM_ZONE})
        for number, text in enumerate(written(table, chance)):
            (farm / f"s{number}.csv").write_text(text)
        try:
            warehouse = ingest(farm, "scada")
        except DataError as error:
            assert re.search(CAUSES, str(error)), seed
            refused += 1
            continue
        if "Power (PS)" in str(rows(warehouse, "select passed_over from raw.scada_files")):  # that column is refused
            table["power_kw"] = np.nan
        found = warehouse.sql(f"select {', '.join(table)} from raw.scada order by 1, 2").df()
        expected = table.assign(time=table["time"].dt.tz_localize(None))
        pd.testing.assert_frame_equal(found, expected, check_dtype=False, atol=1e-3, obj=f"seed {seed}")
    assert refused <= 0.5 * len(seeds)
