"""Which SCADA rows are no measurement. Each turbine of one farm is a case."""

import numpy as np
import pandas as pd
import pytest

from readings import during, scada_of
from support import ingest, rows, write_farm

POWER, WIND, TEMPERATURE = "power_kw", "wind_speed_ms", "ambient_temp_c"
CASES = {  # what the rows of hours 24 to 48 hold, and their verdict
    "both marked": ({POWER: -99.99, WIND: -99.99}, "missing_marker"),
    "both 99": ({POWER: 99, WIND: 99}, "missing_marker"),
    "power marked": ({POWER: -99.99}, "missing_marker"),
    "odd marker": ({POWER: -128}, "missing_marker"),
    "register full": ({POWER: 6553.5}, "missing_marker"),
    "nines in range": ({POWER: 999.99}, "missing_marker"),
    "own use": ({POWER: -30}, None),
    "frozen": ({POWER: 1987, WIND: 12.3, TEMPERATURE: 9.5}, "frozen_scada"),
    "frozen but for the mast": ({POWER: 1234.5, WIND: 10.1}, "frozen_scada"),
    "frozen with no wind": ({POWER: 777, WIND: np.nan, TEMPERATURE: np.nan}, "frozen_scada"),
    "stuck through a calm": ({POWER: 1234.5, WIND: np.linspace(2, 9, 144)}, "frozen_scada"),
    "frozen while it stood": ({POWER: -1.07, WIND: 3.1, TEMPERATURE: 9.5}, "frozen_scada"),
    "capped": ({POWER: 777}, None),
    "capped with no wind": ({POWER: 800, WIND: np.nan, TEMPERATURE: np.nan}, None),
    "rated with a dead anemometer": ({POWER: 2000, WIND: 0}, None),
    "zeros": ({POWER: 0, WIND: 0, TEMPERATURE: 0}, "zero_fill"),
    "dead calm": ({POWER: 0, WIND: 0}, None),
    "zeros with no temperature": ({POWER: 0, WIND: 0, TEMPERATURE: np.nan}, None),
}


def with_temperature(scada):
    return scada.assign(ambient_temp_c=np.round(12 + 3 * np.sin(np.arange(len(scada)) / 23), 1))


def judged(folder, files, rated_kw=2000, **options):
    for number, frame in enumerate(files):
        frame.to_csv(folder / f"scada_{number}.csv", index=False)
    turbines = pd.DataFrame({"turbine": pd.concat(files)["turbine"].unique(), "rated_power_kw": rated_kw})
    return ingest(write_farm(folder, {"scada": {"path": "scada_*.csv", **options}}, turbines=turbines), "scada")


def verdicts(warehouse):
    return rows(
        warehouse,
        "select turbine, fault, count(*) from raw.scada_rows where fault is not null group by all order by all",
    )


@pytest.mark.parametrize("order", [["turbine", "time"], ["time", "turbine"]])
def test_each_kind_of_row_has_its_verdict_whatever_the_order_of_the_file(tmp_path, order):
    scada = with_temperature(scada_of(CASES))
    for turbine, (values, _) in CASES.items():
        for name, value in values.items():
            scada.loc[during(scada, turbine, 24, 48), name] = value
    warehouse = judged(tmp_path, [scada.sort_values(order)])
    assert verdicts(warehouse) == sorted((turbine, kind, 144) for turbine, (_, kind) in CASES.items() if kind)
    assert rows(warehouse, "select distinct day(started_at), day(ended_at), hours from raw.scada_gaps") == [
        (14, 15, 24)
    ]
    assert rows(warehouse, "select rows_read - rows_kept - rows_set_aside, rows_bad from raw.scada_files") == [(0, 0)]


def test_a_feed_that_freezes_across_two_files_is_one_span_until_a_later_export_mends_it(tmp_path):
    sound = scada_of(["A"])
    scada = sound.copy()
    scada.loc[during(scada, "A", 23.6, 24.5), [POWER, WIND]] = [1234.5, 10.1]
    files = [scada[:144], scada[144:]]
    assert verdicts(judged(tmp_path, files)) == [("A", "frozen_scada", 5)]
    assert "frozen_scada" not in str(verdicts(judged(tmp_path, [*files, sound[140:150]])))


def test_coarse_readings_that_repeat_by_chance_are_not_frozen(tmp_path):
    scada = scada_of(["A"], days=30).round({WIND: 0})
    scada[POWER] = scada[POWER].round(-2)
    repeats = (scada[[POWER, WIND]].diff() == 0).all(axis=1)
    assert 0.1 < repeats.mean() < 0.5
    assert verdicts(judged(tmp_path, [scada])) == []


def test_a_few_readings_above_the_rating_are_spikes_but_many_show_a_wrong_rating(tmp_path):
    scada = scada_of(["spiky", "uprated"])
    scada.loc[[10, 400], POWER] = [2600, 31_000]
    scada.loc[scada["turbine"] == "uprated", POWER] *= 1.35
    assert verdicts(judged(tmp_path, [scada])) == [("spiky", "power_spike", 2)]


def test_markers_are_found_in_a_file_in_watts(tmp_path):
    scada = scada_of(["A"])
    scada[POWER] *= 1000
    scada.loc[10:19, POWER], scada.loc[100:109, POWER] = -32768, 65535
    assert verdicts(judged(tmp_path, [scada], units={POWER: "W"})) == [("A", "missing_marker", 20)]


def test_a_large_turbines_own_use_is_no_marker(tmp_path):
    scada = scada_of(["A"])
    scada.loc[:299, POWER] = np.random.default_rng(0).integers(-110, -90, 300)
    assert verdicts(judged(tmp_path, [scada], rated_kw=8000)) == []


def test_a_marker_that_is_named_empties_its_cell_alone(tmp_path):
    scada = scada_of(["A"]).assign(ready_s=600).astype({POWER: object})
    scada.loc[:9, POWER], scada.loc[10:11, POWER] = 6553.5, "Bad Input"
    warehouse = judged(tmp_path, [scada], missing_values=[6553.5, "bad input"])
    assert rows(warehouse, "select count(*) - count(power_kw), count(ready_s) from raw.scada") == [(12, 864)]
    assert rows(warehouse, "select cells_emptied from raw.scada_files") == [(0,)]


def test_a_counter_gives_each_rows_power_but_across_a_reset_a_gap_or_a_lost_link(tmp_path):
    scada = scada_of(["A", "B"], days=1)
    counted = 5e6 + (scada[POWER] / 6).groupby(scada["turbine"]).cumsum()
    counted[50:144] -= counted[49]
    counted[230:260] = counted[229]
    file = scada.drop(columns=POWER).assign(**{"Energy counter (MWh)": counted / 1000}).drop(index=[200, 201])
    found = judged(tmp_path, [file.sort_values("time")]).sql("from raw.scada order by turbine, time").df()
    expected = scada[POWER].mask(scada.index.isin([0, 50, 144, 202, *range(230, 261)])).drop(index=[200, 201])
    assert list(found[POWER]) == pytest.approx(list(expected), abs=0.01, nan_ok=True)
