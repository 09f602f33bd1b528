"""What gaps, calms, site-wide rows, a change of machine and the end of the prices do to a farm's figures."""

import numpy as np
import pandas as pd
import pytest

from laid_gaps import lay_gaps, totals, unnamed_rows
from readings import START, curve_kw, during, energy_mwh, scada_of
from support import rows, write_farm
from uptower.analyses.catalogue import coverage
from uptower.analyses.step import Inputs
from uptower.farm import load_farm

pytestmark = pytest.mark.slow
POWER, WIND, TEMPERATURE = "power_kw", "wind_speed_ms", "ambient_temp_c"
GAPS = {
    "frozen_scada": {POWER: 1987, WIND: 12.3},
    "missing_marker": {POWER: -99.99, WIND: -99.99},
    "zero_fill": {POWER: 0, WIND: 0, TEMPERATURE: 0},
}
SOUND = [f"sound {number}" for number in range(4)]


@pytest.fixture(scope="module")
def scada():
    frame = scada_of([*GAPS, *SOUND, "blanks", "dark", "iced", "calm", "flags alone", "removed"])
    for turbine, values in GAPS.items():
        frame.loc[during(frame, turbine, 24, 72), list(values)] = list(values.values())
    frame.loc[during(frame, "blanks", 24, 72), POWER] = 0
    frame.loc[during(frame, "blanks", 25, 71) & (frame.index % 24 == 0), [POWER, WIND]] = np.nan
    frame.loc[during(frame, "dark", 54, 66) | during(frame, "iced", 54, 66), [POWER, WIND]] = 0
    frame.loc[frame["turbine"] == "iced", TEMPERATURE] = np.linspace(-5, 0, 864)
    frame.loc[during(frame, "removed", 60, 144), POWER] = 0
    for turbine in ("calm", "flags alone"):  # ten hours of calm, and in it a fault of one
        is_own, is_calm, is_fault = (during(frame, turbine, *hours) for hours in ((0, 144), (10, 20), (12, 13)))
        frame.loc[is_calm, [POWER, WIND]] = [0, 1.5]
        frame.loc[is_own, "ready_s"] = frame.loc[is_own, "wind_in_range_s"] = 600.0 * ~is_calm[is_own]
        frame.loc[is_own, "forced_outage_s"] = 600.0 * is_fault[is_own]
    frame.loc[frame["turbine"] == "flags alone", WIND] = np.nan
    return frame


@pytest.fixture(scope="module")
def folder(scada, tmp_path_factory):
    turbines = pd.DataFrame({"turbine": scada["turbine"].unique(), "rated_power_kw": 2000})
    turbines["decommissioned_on"] = np.where(turbines["turbine"] == "removed", "2024-05-16", "9999-12-31")
    prices = pd.DataFrame({"time": pd.date_range(START, periods=48, freq="h"), "price": [50] * 47 + [-12]})
    return write_farm(
        tmp_path_factory.mktemp("readings"),
        settings={"price_per_mwh": 70, "turbine_aliases": {"all": ["Substation"]}},
        turbines=turbines,
        scada=scada[scada["time"] != START + pd.Timedelta(hours=130)],
        prices=prices,
        events="turbine,started_at,ended_at,iec_category\nSubstation,2024-05-18 10:00,2024-05-18 10:10,Force majeure\n",
    )


@pytest.fixture(scope="module")
def warehouse(build, folder, read_by):
    return build(folder, "open_work", "turbines", *read_by("coverage"))


def own_stops(warehouse, turbine):
    query = (
        "select started_at, duration_h from downtime_catalogue where iec_category <> 'force_majeure' and turbine = ?"
    )
    return [(start - START, hours) for start, hours in warehouse.execute(query, [turbine]).fetchall()]


def month(warehouse, turbine, columns):
    return rows(warehouse, f"select {columns} from turbine_months where turbine = '{turbine}'")[0]


def made(scada, turbine, is_counted=True):
    return scada[(scada["turbine"] == turbine) & (scada["time"] != START + pd.Timedelta(hours=130)) & is_counted]


@pytest.mark.parametrize("kind", GAPS)
def test_rows_that_are_no_measurement_make_no_energy_and_no_stop_and_raise_a_doubt(warehouse, scada, kind):
    measured_mwh = energy_mwh(made(scada, kind, ~during(scada, kind, 24, 72)))[kind]
    assert month(warehouse, kind, "observed_h, energy_mwh") == pytest.approx((96, measured_mwh))
    assert own_stops(warehouse, kind) == []
    assert rows(warehouse, f"select kind, day(started_at), hours from doubts where turbine = '{kind}'") == [
        (kind, 14, 48)
    ]


def test_blank_rows_do_not_split_a_stop(warehouse):
    assert own_stops(warehouse, "blanks") == [(pd.Timedelta(hours=24), 48)]


def test_zeros_beside_producing_neighbours_are_a_sure_stop_only_if_the_temperature_moves(warehouse):
    assert month(warehouse, "iced", "round(down_h), doubtful_h") == (12, 0)
    assert month(warehouse, "dark", "round(down_h), maybe_up_h") == (12, 12)
    assert rows(warehouse, "select turbine from doubts where kind = 'unconfirmed_stop'") == [("dark",)]


@pytest.mark.parametrize("turbine", ["calm", "flags alone"])
def test_time_that_is_not_ready_in_a_calm_is_down_only_while_a_timer_runs(warehouse, turbine):
    assert own_stops(warehouse, turbine) == [(pd.Timedelta(hours=12), 1)]


def test_a_row_for_the_whole_site_stops_every_turbine_that_stands_there(warehouse, scada):
    stopped = rows(warehouse, "select turbine, duration_h from downtime_catalogue where iec_category = 'force_majeure'")
    assert dict(stopped) == pytest.approx(dict.fromkeys(set(scada["turbine"]) - {"removed"}, 1 / 6))


def test_a_decommissioned_turbine_has_no_time_and_no_work_after_its_last_day(warehouse):
    assert month(warehouse, "removed", "observed_h, down_h") == (72, 12)
    assert rows(warehouse, "from open_work") == []
    assert rows(warehouse, "select turbine from turbines where not is_in_service") == [("removed",)]


def test_where_hourly_prices_end_the_setting_serves_with_a_caution(warehouse, scada, folder):
    own = made(scada, SOUND[0])
    hours = (own["time"] - START) / pd.Timedelta(hours=1)
    revenue = (own[POWER] / 6000 * np.select([hours < 47, hours < 48], [50, -12], 70)).sum()
    assert month(warehouse, SOUND[0], "revenue") == pytest.approx((revenue,))
    outcome = coverage(Inputs(warehouse, load_farm(folder).settings))
    said = " ".join(outcome.cautions)
    assert "to 2024-05-15 00:00 UTC, and has no price for 96 h of the farm's data (66.7%)" in said
    assert "144 h of SCADA are no measurement" in said
    assert "assumed_price_per_mwh" not in outcome.figures


@pytest.mark.long
def test_laid_gaps_give_the_figures_of_the_same_rows_left_out_and_each_has_a_doubt(build, tmp_path):
    """Each turbine is one draw: its stops, and where its gaps lie among them."""
    chance, sound = np.random.default_rng(5), scada_of([f"T{number}" for number in range(24)], days=20, seed=5)
    sound[TEMPERATURE] = chance.normal(8, 2, len(sound)).round(1)
    for turbine, first_h in zip(np.repeat(sound["turbine"].unique(), 8), chance.uniform(0, 470, 24 * 8), strict=True):
        sound.loc[during(sound, turbine, first_h, first_h + chance.exponential(6)), POWER] = -3
    laid, kinds = lay_gaps(sound, 2000, chance, spans_of_each_kind=2, longest_rows=150)
    turbines = pd.DataFrame({"turbine": sound["turbine"].unique(), "rated_power_kw": 2000})
    left_out = build(write_farm(tmp_path / "out", turbines=turbines, scada=sound[kinds.isna()]), "turbine_months")
    found = build(write_farm(tmp_path / "laid", turbines=turbines, scada=laid), "turbine_months", "doubts", "turbines")
    assert kinds.nunique() == 5
    pd.testing.assert_frame_equal(totals(found), totals(left_out), rtol=0.001)
    assert unnamed_rows(found, sound, kinds) == 0


@pytest.mark.long
def test_a_repowered_turbine_has_no_loss_with_a_row_for_each_machine_and_a_doubt_without(build, tmp_path):
    scada = scada_of(["A", "B", "C", "listed", "unlisted"], days=150, start="2023-05-01")
    is_changed, is_old = scada["turbine"].str.endswith("listed"), scada["time"] < "2023-08-01"
    scatter = np.random.default_rng(0).normal(1, 0.01, len(scada))
    machines_kw = np.where(is_old, curve_kw(scada[WIND], 1500, 13), curve_kw(scada[WIND], 3000, 10.5)) * scatter
    scada[POWER] = scada[POWER].mask(is_changed, machines_kw.round(1))
    is_stopped = during(scada, "listed", 240, 264)
    lost_mwh, scada.loc[is_stopped, POWER] = energy_mwh(scada[is_stopped])["listed"], 0
    turbines = "turbine,rated_power_kw,commissioned_on\nA,2000,\nB,2000,\nC,2000,\nunlisted,3000,\nlisted,3000,Aug-23\nlisted,1500,\n"
    warehouse = build(
        write_farm(tmp_path, turbines=turbines, scada=scada), "running_losses", "turbine_months", "doubts"
    )
    assert rows(warehouse, "select distinct turbine from running_losses") == [("unlisted",)]
    assert rows(warehouse, "select turbine, kind, ended_at::date::text from doubts") == [
        ("unlisted", "ceiling_step", "2023-08-01")
    ]
    ((made_mwh, found_mwh),) = rows(
        warehouse, "select sum(energy_mwh), sum(lost_energy_mwh) from turbine_months where turbine = 'listed'"
    )
    assert made_mwh == pytest.approx(energy_mwh(scada)["listed"])
    assert found_mwh == pytest.approx(lost_mwh, rel=0.05)


@pytest.mark.slow
def test_a_meter_that_is_read_on_each_months_last_day_is_for_those_months(build, tmp_path):
    meter = "Date,Export (kWh)\n2023-01-31,5000\n2023-02-28,7000\n"
    farm = write_farm(tmp_path, settings={"timezone": "Europe/Paris"}, meter=meter)
    assert rows(
        build(farm, "stg_meter"), "select started_at::varchar, ended_at::varchar, energy_mwh from stg_meter order by 1"
    ) == [
        ("2022-12-31 23:00:00", "2023-01-31 23:00:00", 5),
        ("2023-01-31 23:00:00", "2023-02-28 23:00:00", 7),
    ]
