"""Damages a simulated farm's exports in known ways. Each group of turbines has its own SCADA source and its own damage."""

import json

import numpy as np
import pandas as pd
import pytest
import yaml

from support import demo_scenario
from uptower.reliability.availability import availability, availability_range
from uptower.simulation import simulate
from uptower.simulation.exports.site import write_exports

pytestmark = pytest.mark.slow
GROUP_SIZE = 3
MOST_SLACK = 0.02
"""A range from 0 to 1 would always hold the truth. One may be this much wider than the error that it covers."""


def some(frame, chance, share=0.35):
    return chance.random(len(frame)) < share


def hours(chance, frame, median):
    return pd.to_timedelta(np.round(3600 * chance.lognormal(np.log(median), 1, len(frame))), "s")


def drop_stops(tables, chance):
    tables["log"] = tables["log"][~some(tables["log"], chance)]


def add_phantoms(tables, chance):
    phantoms = tables["scada"].sample(15, random_state=chance)
    starts = phantoms["time"] + pd.to_timedelta(chance.integers(600, size=15), "s")
    rows = {"turbine": phantoms["turbine"], "started_at": starts, "ended_at": starts + hours(chance, starts, 15)}
    more = pd.DataFrame(rows).assign(code=7, message="No contact", is_stop=True, iec_category="Forced outage")
    tables["log"] = pd.concat([tables["log"], more], ignore_index=True)


def lose_ends(tables, chance):
    log = tables["log"]
    tables["log"] = log.assign(ended_at=log["ended_at"].mask(some(log, chance)))


def delay_ends(tables, chance):
    log = tables["log"]
    tables["log"] = log.assign(ended_at=log["ended_at"] + hours(chance, log, 100) * some(log, chance))


def shift_clock(tables, chance):
    shift = pd.Timedelta(minutes=chance.choice([-330, -120, -60, 10, 60, 180, 600]))
    tables["scada"] = tables["scada"].assign(time=tables["scada"]["time"] + shift)


def close_orders_late(tables, chance):
    orders = tables["orders"]
    tables["orders"] = orders.assign(closed_at=orders["closed_at"] + hours(chance, orders, 200))


NAMED_BY = {
    drop_stops: {"unlogged_stop"},
    add_phantoms: {"production_in_stop"},
    lose_ends: {"missing_end", "lost_end", "open_stop"},
    delay_ends: {"production_in_stop", "moved_end", "suspect_end"},
    shift_clock: {"clock_offset"},
    close_orders_late: {"order_spans_stops"},
}


def damaged_farm(folder, seed, has_readiness):
    """Gives each group's damages and turbines: none, each alone, and two mixes."""
    chance, kinds = np.random.default_rng(seed), list(NAMED_BY)
    damages = [[], *([kind] for kind in kinds), *(list(chance.choice(kinds, 3, replace=False)) for _ in range(2))]
    site = {"turbines": GROUP_SIZE * len(damages)}
    write_exports(simulate(demo_scenario(years=0.75, seed=seed, site=site)), folder, is_clean=True)
    signals = ["turbine", "time", "power_kw", "wind_speed_ms", *["ready_s"] * has_readiness]
    whole = {
        "scada": pd.read_parquet(folder / "scada", columns=signals),
        "log": pd.read_csv(folder / "events.csv", parse_dates=["started_at", "ended_at"]),
        "orders": pd.read_csv(folder / "work_orders.csv", parse_dates=["opened_at", "closed_at"]),
    }
    groups, parts = np.reshape(pd.read_csv(folder / "turbines.csv")["turbine"], (-1, GROUP_SIZE)), []
    for number, (turbines, of_group) in enumerate(zip(groups, damages, strict=True)):
        parts.append({name: frame[frame["turbine"].isin(turbines)] for name, frame in whole.items()})
        for damage in of_group:
            damage(parts[-1], chance)
        parts[-1]["scada"].to_parquet(folder / f"scada_{number}.parquet", index=False)
    pd.concat(part["log"] for part in parts).to_csv(folder / "events.csv", index=False)
    pd.concat(part["orders"] for part in parts).to_csv(folder / "work_orders.csv", index=False)
    settings = yaml.safe_load((folder / "farm.yml").read_text()) | {"components": {}, "cranes": {}}
    settings["sources"] |= {"scada": [{"path": f"scada_{n}.parquet"} for n in range(len(groups))], "transfers": []}
    (folder / "farm.yml").write_text(yaml.safe_dump(settings))
    return list(zip(damages, groups, strict=True))


@pytest.mark.long
@pytest.mark.parametrize("seed", range(4))
def test_availability_is_right_or_its_range_holds_the_truth_and_a_doubt_names_the_damage(build, tmp_path, seed):
    groups = damaged_farm(tmp_path, seed, has_readiness=seed % 2)
    truth = pd.DataFrame(json.loads((tmp_path / "truth.json").read_text())["stops"])
    warehouse = build(tmp_path, "turbine_months", "doubts")
    all_months, all_doubts = (warehouse.sql(f"from {name}").df() for name in ("turbine_months", "doubts"))
    for number, (damages, turbines) in enumerate(groups):
        months, stops = (frame[frame["turbine"].isin(turbines)] for frame in (all_months, truth))
        is_of_group = all_doubts["turbine"].isin(turbines) | (all_doubts["file"] == f"scada_{number}.parquet")
        kinds, names = set(all_doubts["kind"][is_of_group]), [damage.__name__ for damage in damages]
        true = 1 - (stops["ended_h"] - stops["started_h"]).sum() / months["observed_h"].sum()
        found, (low, high) = (
            availability(months)["operational"],
            availability_range(months.sum(numeric_only=True), "operational"),
        )
        assert high - low <= abs(found - true) + MOST_SLACK, names
        if not damages:
            assert (found, kinds - {"order_spans_stops"}) == (pytest.approx(true, abs=1e-5), set())
        elif abs(found - true) > 0.002:
            assert low <= true <= high, names
            assert kinds & set().union(*(NAMED_BY[damage] for damage in damages)), names
        if len(damages) == 1 and damages != [close_orders_late]:
            assert kinds & NAMED_BY[damages[0]], names
