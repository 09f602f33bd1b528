"""Random turbines, each judged second by second against a plain reading of the rules where the log has the last word."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from support import rows, write_farm

ORIGIN = pd.Timestamp("2023-10-31 20:00")
SECONDS = 8 * 3600
PRIORITY = [
    *("unclassified", "technical_standby", "out_of_environmental_specification", "requested_shutdown"),
    *("out_of_electrical_specification", "scheduled_maintenance", "planned_corrective_action", "forced_outage"),
    *("suspended", "force_majeure"),
]
UNKNOWN, UP = -2, -1
LOG_PERIOD = (7000, 22000)


def at(second):
    return ORIGIN + pd.Timedelta(seconds=int(second))


def random_turbine(name, chance):
    truth = np.full(SECONDS, UNKNOWN)
    scada, events, uses_ready = [], [], chance.random() < 0.5
    for start in range(0, SECONDS, 600):
        if chance.random() < 0.85:
            is_down = chance.random() < 0.3
            scada.append((name, at(start), 0 if is_down else 900, 9, 600 * (not is_down) if uses_ready else None))
            truth[start : start + 600] = 0 if is_down else UP
    seen = np.flatnonzero(truth != UNKNOWN)
    for last, following in pairwise(seen):
        if 1 < following - last <= 7201 and truth[last] == truth[following] == 0:  # a short gap within a stop
            truth[last:following] = 0
    if chance.random() < 0.7:
        logged = np.full(SECONDS, UP)
        for code in range(chance.integers(1, 9)):
            start = chance.integers(*LOG_PERIOD) // 500 * 500 + chance.choice([0, 0, 37])
            end, rank = start + chance.choice([1, 500, 1000, 4321]), chance.integers(len(PRIORITY))
            events.append((name, at(start), at(end), code, PRIORITY[rank] if rank else ""))
            logged[start:end] = np.maximum(logged[start:end], rank)
        truth[slice(*LOG_PERIOD)] = logged[slice(*LOG_PERIOD)]
    return truth, scada, events


@pytest.fixture(scope="module")
def farm(build, tmp_path_factory):
    chance = np.random.default_rng(7)
    made = {f"T{n}": random_turbine(f"T{n}", chance) for n in range(150)}
    folder = write_farm(
        tmp_path_factory.mktemp("random"),
        {
            "events": {"period": [str(at(second)) for second in LOG_PERIOD], "timezone": "UTC"},
            "scada": {"timezone": "UTC"},
        },
        {"timezone": "Europe/Berlin", "downtime": {"log_has_last_word": True}},
        turbines=pd.DataFrame({"turbine": list(made), "rated_power_kw": 2000}),
        scada=pd.DataFrame(
            [row for _, scada, _ in made.values() for row in scada],
            columns=["turbine", "time", "power_kw", "wind_speed_ms", "ready_s"],
        ).astype({"ready_s": "Int64"}),
        events=pd.DataFrame(
            [row for *_, events in made.values() for row in events],
            columns=["turbine", "started_at", "ended_at", "code", "iec_category"],
        ),
    )
    return {name: truth for name, (truth, *_) in made.items()}, build(
        folder, "int_timeline", "downtime_catalogue", "turbine_months"
    )


def seconds(start, end):
    return slice(int((start - ORIGIN).total_seconds()), int((end - ORIGIN).total_seconds()))


@pytest.mark.slow
def test_every_second_falls_in_exactly_one_category_and_the_right_one(farm):
    truths, warehouse = farm
    codes = {"information_unavailable": UNKNOWN, "generating": UP} | {name: n for n, name in enumerate(PRIORITY)}
    found = {name: np.full(SECONDS, UNKNOWN) for name in truths}
    covers = {name: np.zeros(SECONDS, int) for name in truths}
    for name, start, end, category in rows(
        warehouse, "select turbine, started_at, ended_at, iec_category from int_timeline"
    ):
        found[name][seconds(start, end)] = codes[category]
        covers[name][seconds(start, end)] += 1
    for name, truth in truths.items():
        first, last = np.flatnonzero(truth != UNKNOWN)[[0, -1]]
        assert (covers[name][first : last + 1] == 1).all()
        assert (found[name] == truth).all()


@pytest.mark.slow
def test_events_are_the_maximal_stopped_spans_with_their_commonest_category(farm):
    truths, warehouse = farm
    expected = []
    for name, truth in truths.items():
        for start, end in np.flatnonzero(np.diff(truth >= 0, prepend=False, append=False)).reshape(-1, 2):
            counts = np.bincount(truth[start:end])
            expected.append((name, at(start), at(end), PRIORITY[np.flatnonzero(counts == counts.max())[-1]]))
    found = rows(warehouse, "select turbine, started_at, ended_at, iec_category from downtime_catalogue")
    assert sorted(found) == sorted(expected)


@pytest.mark.slow
def test_months_end_at_the_farms_own_midnight(farm):
    truths, warehouse = farm
    november = 3 * 3600  # 23:00 UTC is midnight in Berlin
    found = rows(warehouse, "select sum(observed_h), sum(down_h) from turbine_months where month = '2023-11-01'")[0]
    later = np.concatenate([truth[november:] for truth in truths.values()])
    assert found == pytest.approx(((later != UNKNOWN).sum() / 3600, (later >= 0).sum() / 3600))
