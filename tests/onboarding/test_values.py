"""`init` believes a column only if its values behave like the thing."""

import numpy as np
import pandas as pd
import pytest
import yaml

from readings import START, curve_kw, during, energy_mwh, scada_of
from support import ingest, rows
from uptower import DataError
from uptower.onboarding.init import init_farm
from uptower.onboarding.log_words import state_by_words

pytestmark = pytest.mark.slow
POWER, WIND = "power_kw", "wind_speed_ms"
NAMES = ["NWF1", "NWF2", "NWF3"]
HOURS = pd.date_range(START, periods=144, freq="h")


def init(folder, prompt=None, **files):
    """Gives what it says, and the settings that it writes."""
    for name, content in files.items():
        (folder / f"{name}.csv").write_text(content if isinstance(content, str) else content.to_csv(index=False))
    said = "\n".join(init_farm(folder, [], "UTC", prompt))
    return said, yaml.safe_load((folder / "farm.yml").read_text())


def as_read(folder):
    """Each turbine's energy, and the mean wind."""
    warehouse = ingest(folder, "scada")
    energy = dict(rows(warehouse, "select turbine, sum(power_kw) / 6000 from raw.scada group by all"))
    return energy, rows(warehouse, "select avg(wind_speed_ms) from raw.scada")[0][0]


def decoy_columns(scada, chance):
    power, wind = scada[POWER], scada[WIND]

    def noise(low, high):
        return chance.uniform(low, high, len(scada))

    deviation = (power * (1.05 - power / 2000) * noise(0.2, 0.4)).round(1)
    return {
        "ActivePowerSD": deviation,
        "Power variation (kW)": deviation,
        "Power max (kW)": power + 2 * deviation,
        "Theoretical power (kW)": curve_kw(wind),
        "Power from wind (kW)": curve_kw(wind),
        "Reactive power (kvar)": noise(-300, 300),
        "Power Q": noise(-300, 300),
        "Auxiliary power (kW)": noise(5, 20),
        "Power L1 (kW)": power / 3,
        "Total production (kWh)": 4e6 + (power / 6).groupby(scada["turbine"]).cumsum(),
        "WindSpeedSD": wind * noise(0.05, 0.15),
        "Wind speed spread (m/s)": wind * noise(0.05, 0.15),
        "Wind speed gust (m/s)": wind * noise(1.2, 1.5),
        "Turbine Density": noise(1.15, 1.25),
        "Turbine state": chance.integers(1, 4, len(scada)),
        "Turbine hours": scada.groupby("turbine").cumcount() // 6,
        "Verfügbare Leistung [kW]": curve_kw(wind),
        "Var_Windspeed": wind * noise(0.5, 1.5),
        "Plant": "North",
    }


def decoy_files(scada, chance):
    daily = (
        scada.groupby(["turbine", scada["time"].dt.date.rename("date")])[POWER].sum().div(6).rename("Production (kWh)")
    )
    return {
        "daily_report": daily.reset_index(),
        "scada_std": scada.assign(power_kw=scada[POWER] / 9, wind_speed_ms=scada[WIND] / 9),
        "twin": scada.assign(power_kw=curve_kw(1.1 * scada[WIND]).round(1)),
        "era5": pd.DataFrame(
            {"datetime": HOURS, "u_100": chance.uniform(1, 9, 144), "v_100": chance.uniform(1, 9, 144)}
        ),
        "meter": pd.DataFrame({"time": HOURS, "Net energy (kWh)": chance.uniform(100, 5000, 144)}),
        "market": pd.DataFrame({"Date": HOURS, "Power price (EUR/MWh)": chance.uniform(10, 90, 144)}),
    }


def some(choices, chance, most):
    return {name: choices[name] for name in chance.choice(list(choices), chance.integers(most + 1), replace=False)}


def shuffled_site(seed):
    chance = np.random.default_rng(seed)
    scada = scada_of(NAMES, seed=seed, mean_wind_ms=chance.uniform(8, 12))
    scada.loc[during(scada, "NWF1", 30, 42), POWER] = 0
    headings = {
        "turbine": chance.choice(["Turbine", "Alternative Title", "Unit", "Object"]),
        "time": chance.choice(["TimeStamp", "Date/Time", "Sample time"]),
        POWER: chance.choice(["Power (kW)", "ActivePowerMean", "Grid power", "Turbine Power", "P_avg"]),
        WIND: chance.choice(["Wind speed (m/s)", "WindSpeedMean", "Turbine Wind Speed", "Ws_avg"]),
    }
    file = scada.assign(**some(decoy_columns(scada, chance), chance, 9)).sort_values(
        chance.choice(["turbine", "time"]), kind="stable"
    )
    files = {
        "scada": file[chance.permutation(file.columns)].rename(columns=headings),
        **some(decoy_files(scada, chance), chance, 3),
    }
    if chance.random() < 0.5:
        files["list"] = pd.DataFrame({"turbine": NAMES, "rated_power_kw": 2000})
    return scada, files


@pytest.mark.parametrize("seed", [*range(6), *(pytest.param(seed, marks=pytest.mark.long) for seed in range(6, 40))])
@pytest.mark.long
def test_among_shuffled_columns_and_decoys_it_reads_the_right_ones_or_stops_and_names_them(tmp_path, seed):
    scada, files = shuffled_site(seed)
    if "twin" in files:  # nothing tells which of the two was measured
        with pytest.raises(DataError, match=r"(scada|twin).csv and (scada|twin).csv give different power"):
            init(tmp_path, **files)
        assert not (tmp_path / "farm.yml").exists()
        (tmp_path / "twin.csv").unlink()
        del files["twin"]
    init(tmp_path, **files)
    assert as_read(tmp_path) == (pytest.approx(energy_mwh(scada)), pytest.approx(scada[WIND].mean()))


def test_where_no_column_behaves_as_power_it_stops_and_asks_and_a_person_can_answer(tmp_path):
    scada = scada_of(NAMES)
    decoys = decoy_columns(scada, np.random.default_rng(0))
    file = scada.assign(power_kw=decoys["ActivePowerSD"], **{"Auxiliary power (kW)": decoys["Auxiliary power (kW)"]})
    with pytest.raises(
        DataError, match=r'"power_kw", "Auxiliary power \(kW\)" do not rise with "wind_speed_ms".*Which column'
    ):
        init(tmp_path, scada=file)
    _, settings = init(tmp_path, lambda question, best: "power_kw" if "Which column" in question else best)
    assert settings["sources"]["scada"][0]["columns"] == {POWER: "power_kw"}


def test_a_mean_is_read_before_a_deviation_and_a_timer_of_shutdowns_is_found(tmp_path):
    scada = scada_of(NAMES[:2])
    file = scada.set_axis(["TurbineName", "TimeStamp", "ActivePowerMean", "WindSpeedMean"], axis=1)
    file = file.assign(
        ActivePowerSD=scada[POWER] / 9, WindSpeedSD=scada[WIND] / 9, ShutdownDuration=600 * (file.index < 12)
    )
    _, settings = init(tmp_path, scada=file)
    expected = {POWER: "ActivePowerMean", WIND: "WindSpeedMean", "stopped_s": "ShutdownDuration"}
    assert settings["sources"]["scada"][0]["columns"] == expected


def test_a_reading_is_no_turbines_name_and_spikes_set_no_rating(tmp_path):
    scada = scada_of(["T1"])
    scada.loc[[100, 400, 700], POWER] = 6553.5
    file = scada.assign(turbine=np.linspace(1.1, 1.3, 864).round(5))
    init(
        tmp_path,
        scada=file.set_axis(["Turbine Density", "TimeStamp", "Turbine Power", "Turbine Wind Speed Mean"], axis=1),
    )
    assert (tmp_path / "turbines.csv").read_text().split() == ["turbine,rated_power_kw", "T1,2000"]
    assert as_read(tmp_path)[0] == pytest.approx(energy_mwh(scada.drop(index=[100, 400, 700])))


def test_a_counter_serves_where_there_is_no_power(tmp_path):
    scada = scada_of(NAMES[:2])
    counter = 31e6 + (scada[POWER] / 6).groupby(scada["turbine"]).cumsum()
    init(tmp_path, scada=scada.drop(columns=POWER).assign(**{"Total active production (kWh)": counter}))
    assert as_read(tmp_path)[0] == pytest.approx(energy_mwh(scada[scada["time"] > START]))


def test_prices_weather_a_meter_and_orders_with_no_type_are_known_for_what_they_are(tmp_path):
    said, settings = init(
        tmp_path,
        scada=scada_of(["North A", "North B"]),
        list="turbine,rated_power_kw\nNorth A,2000\nNorth B,2000\n",
        era5=pd.DataFrame({"datetime": HOURS, "u_100": 6.5, "v_100": 2.5, "t_2m": 280, "ws_100m": 7.25}),
        jobs="WONUM,Turbine No,Component Code,Description,Event Date\n7001,North A,MDK20,Oil changed,2024-05-13\n",
        plant=pd.DataFrame({"time_utc": HOURS, "net_energy_kwh": 900}),
        preise="Datum von;Zone Nord [€/MWh];Zone West [€/MWh]\n"
        + "".join(f"{hour:%d.%m.%Y %H:%M};70,00;75,00\n" for hour in HOURS),
        spot="HourDK;SpotPriceDKK\n" + "".join(f"{hour:%Y-%m-%d %H:%M};522,20\n" for hour in HOURS),
    )
    paths = {table: [source["path"] for source in sources] for table, sources in settings["sources"].items()}
    assert paths == {
        "turbines": ["list.csv"],
        "scada": ["scada.csv"],
        "work_orders": ["jobs.csv"],
        "weather": ["era5.csv"],
        "prices": ["preise.csv"],
        "meter": ["plant.csv"],
    }
    assert "jobs.csv: It has no task type" in said
    assert "preise.csv: It has several prices: Zone Nord [€/MWh], Zone West [€/MWh]. Which" in said
    assert "spot.csv: it holds 144 prices" in said


def test_a_logs_categories_are_found_by_their_words_and_corrections_are_no_log(tmp_path):
    rows_of = "NWF1,2024-05-13 08:00,2024-05-13 09:00,{}\n".format
    _, settings = init(
        tmp_path,
        stops="Turbine,Start,End,Message,Category\n" + rows_of("Pitch,Forced outage"),
        changes="WTG,From,To,New category,Comment\n" + rows_of("Force Majeure,Lightning"),
    )
    assert settings["sources"]["events"] == [{"path": "stops.csv", "columns": {"iec_category": "Category"}}]
    assert settings["sources"]["reallocations"] == [{"path": "changes.csv"}]


@pytest.mark.parametrize("site", ["Wind farm", "Hill Top Wind Park"])
def test_a_name_for_the_whole_site_is_no_turbine(tmp_path, site):
    lines = [f"{name},2024-05-01 08:00,2024-05-01 09:00,311,Hydraulic fault" for name in (*NAMES, site)]
    init(tmp_path, stops="\n".join(["Turbine,Start,End,Code,Message", *lines, ""]))
    assert rows(ingest(tmp_path, "events"), "select turbine from raw.events order by 1") == [
        (name,) for name in ("*", *NAMES)
    ]


@pytest.mark.parametrize(
    ("text", "means"),
    [
        ("Pitch drive communication fault", "stop"),
        ("Converter bus communication failure", "stop"),
        ("CAN communication timeout", "stop"),
        ("Communication lost", "information"),
        ("No communication with SCADA server", "information"),
        ("Park controller communication error", "information"),
    ],
)
def test_only_a_lost_link_to_the_outside_is_no_stop(text, means):
    assert state_by_words(text).means == means
