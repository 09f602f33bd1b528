"""One simulated farm, written as each maker's system would export it, with that system's habits."""

import json
import zipfile
from dataclasses import dataclass

import numpy as np
import pandas as pd

from support import demo_scenario
from uptower.simulation import simulate
from uptower.simulation.exports.site import write_exports

ZONE, DAYS, RATED_KW = "Europe/Berlin", 150, 6000
FAULT, SERVICE = "forced_outage", "scheduled_maintenance"
GRID, WEATHER, COMMANDED = "out_of_electrical_specification", "out_of_environmental_specification", "requested_shutdown"
TEN_MINUTES, HOUR, SECOND = (pd.Timedelta(seconds=seconds) for seconds in (600, 3600, 1))


@dataclass
class Truth:
    """Times are UTC. Turbines are numbered from 1."""

    stops: pd.DataFrame
    scada: pd.DataFrame

    @classmethod
    def simulate(cls, folder, turbines):
        history = simulate(demo_scenario(years=1, site={"turbines": turbines, "tidal_turbines": 0}))
        write_exports(history, folder, is_clean=True, until_h=24 * DAYS)
        stops = pd.DataFrame(json.loads((folder / "truth.json").read_text())["stops"])
        for name in ("started_at", "ended_at"):
            stops[name] = pd.to_datetime(stops[name]).dt.tz_localize(None)
        causes = np.resize([FAULT, GRID, FAULT, WEATHER, FAULT, COMMANDED], len(stops))
        stops = stops.assign(category=np.where(stops["is_failure"], causes, SERVICE))
        scada = pd.read_parquet(folder / "scada").assign(time=lambda rows: rows["time"].dt.tz_localize(None))
        return cls(*(rows.assign(number=rows["turbine"].str[-2:].astype(int)) for rows in (stops, scada)))

    def of(self, *numbers):
        return Truth(*(rows[rows["number"].isin(numbers)] for rows in (self.stops, self.scada)))

    @property
    def numbers(self):
        return sorted(set(self.scada["number"]))

    @property
    def period(self):
        return self.scada["time"].min(), self.scada["time"].max() + TEN_MINUTES

    def seconds(self, *categories):
        """Of each SCADA interval, in stops of these categories."""
        seconds, times = np.zeros(len(self.scada)), self.scada["time"]
        for stop in self.stops[self.stops["category"].isin(categories)].itertuples():
            shared = (times + TEN_MINUTES).clip(upper=stop.ended_at) - times.clip(lower=stop.started_at)
            seconds += shared.dt.total_seconds().clip(lower=0) * (self.scada["number"] == stop.number)
        return seconds.round().astype(int)


def local(times, form):
    return pd.Series(times).dt.tz_localize("UTC").dt.tz_convert(ZONE).dt.strftime(form)


def siemens(truth, folder):
    """Gives each turbine's name, and the category that the layout holds for each true one."""
    rows = truth.scada
    key = pd.DataFrame({"TimeStamp": rows["time"] + TEN_MINUTES, "StationId": 2304500 + rows["number"]})
    timers = {"Tur": FAULT, "Grd": GRID, "Env": WEATHER, "Com": COMMANDED}
    wind = rows["wind_speed_ms"].clip(lower=4 * (truth.seconds(SERVICE) > 0))  # with no timer, less would be a calm
    tables = {
        "tblSCTurGrid": key.assign(wtc_ActPower_max=rows["power_kw"] + 99, wtc_ActPower_mean=rows["power_kw"]),
        "tblSCTurbine": key.assign(wtc_AcWindSp_mean=wind, wtc_PowerRef_endvalue=RATED_KW),
        "tblSCTurTemp": key.assign(wtc_AmbieTmp_mean=rows["ambient_temp_c"], wtc_GeOilTmp_mean=rows["power_kw"] / 99),
        "tblSCTurFlag": key.assign(
            wtc_ScReToOp_timeon=600 - truth.seconds(SERVICE, *timers.values()),
            wtc_ScInOper_timeon=600 * (rows["power_kw"] > 0),
            wtc_OpCode_endvalue=np.resize(["=", "|", "a"], len(rows)),
            **{f"wtc_Sc{name}Sto_timeon": truth.seconds(category) for name, category in timers.items()},
        ),
        "tblGrid": key.rename(columns={"StationId": "Station"}).assign(Station=91, ActivePower=12.5),
    }
    stops = truth.stops.assign(code=truth.stops["category"].map({FAULT: 3130, GRID: 13902, WEATHER: 8000}).fillna(20))
    alarms = pd.DataFrame(
        {"TimeOn": stops["started_at"], "TimeOff": stops["ended_at"], "StationNr": 2304500 + stops["number"]}
    )
    idle = alarms.assign(TimeOn=alarms["TimeOff"] + HOUR, TimeOff=alarms["TimeOff"] + 9 * HOUR)
    log = pd.concat(
        [
            alarms.assign(Alarmcode=stops["code"].astype(int)),
            idle.assign(Alarmcode=127),
            idle.assign(Alarmcode=5, StationNr=91),
        ]
    )
    with zipfile.ZipFile(folder / "2022.zip", "w") as archive:
        for name, table in (tables | {"tblAlarmLog": log}).items():
            for month, rows in table.groupby(table.iloc[:, 0].dt.strftime("%Y_%m").to_numpy()):
                archive.writestr(f"{name}_{month}.csv", rows.to_csv(index=False))
    (folder / "alarms_description.csv").write_text(
        "Alarm Code,Description,Stopping\n3130,Pitch lubrication,1\n20,Large generator cut-in,0\n8000,Windspeed too high,1\n"
    )
    listed = "".join(f"T{number:02d},{2304500 + number}\n" for number in truth.numbers)
    (folder / "turbine_metadata.csv").write_text("Turbine Name,Station ID\n" + listed)
    return "T{:02d}", {SERVICE: "unclassified"}


def enercon(truth, folder):
    statuses = {FAULT: (62, "Feeding fault"), GRID: (60, "Mains failure"), WEATHER: (3, "Storm")}
    statuses |= {COMMANDED: (1, "Turbine stopped"), SERVICE: (8, "Maintenance")}
    running, (first, last) = (0, "Turbine in operation"), truth.period
    for number in truth.numbers:
        log = [(first, running), (first + HOUR, (2, "Lack of wind")), (first + 2 * HOUR, running), (last, running)]
        for stop in truth.of(number).stops.itertuples():
            log += [
                (stop.started_at, statuses[stop.category]),
                (stop.started_at + HOUR / 4, (240, "Remote control PC")),
            ]
            log += [(stop.ended_at - HOUR / 2, statuses[SERVICE])] * (stop.category == FAULT)
            log += [(stop.ended_at, running)] * (not stop.is_open)
        park = [(time, (100, "Control P")) for time in pd.date_range(first, last, freq="31h")]
        (of_turbine := folder / f"WEC{number}").mkdir()
        for name, entries in (("status_data_wec", log), ("status_data_rtu", park), ("warning_data_wec", park)):
            times, states = zip(*sorted(entries), strict=True)
            table = pd.DataFrame(states, columns=["Main Status", "Status Text"])
            table = table.assign(**{"Sub Status": 0, "Full Status": "0:0", "T": 1, "Service": False, "FaultMsg": False})
            table.insert(0, "Time", local(times, "%d/%m/%Y %H:%M:%S"))
            table.columns = table.columns.str.replace("Status", "Warning" if "warning" in name else "Status")
            table.to_csv(of_turbine / f"{name}.csv", index=False)
    return "WEC{}", {}


def vestas(truth, folder):
    causes = {FAULT: "Hot generator 145°C 0kW", GRID: "Extr. low voltage L1: 310V", WEATHER: "High windspeed: 25.1 m/s"}
    causes |= {COMMANDED: "Pause over RCS 0", SERVICE: "Pause pressed on keyboard"}
    (first, last), log = truth.period, []
    for number in truth.numbers:
        fans = pd.date_range(first + 7 * SECOND, last, freq="197min")
        entries = [
            (first, "Run"),
            *zip(
                fans, np.resize(["Gen. ext. vent. 2, temp: 65°C", "External power ref.:2000kW"], len(fans)), strict=True
            ),
        ]
        for stop in truth.of(number).stops.itertuples():
            entries += [
                (stop.started_at - 2 * SECOND, causes[stop.category]),
                (stop.started_at, "Pause  -3.1kW  12.0RPM"),
            ]
            entries += [(stop.started_at + HOUR / 3, "Stop  -4.0kW  0.3RPM"), (stop.ended_at, "Run")][
                : 2 - stop.is_open
            ]
        log += [(time, f"V{number:02d}", text) for time, text in [*entries, (last, "Nac.vent.1, nac/gear: 31/ 50°C")]]
    table = pd.DataFrame(sorted(log), columns=["time", "UnitTitle", "Remark"])
    table.insert(0, "TimeDetected", local(table["time"], "%Y-%m-%dT%H:%M:%S%z"))
    table.insert(1, "TimeReset", local(table.pop("time") + HOUR, "%Y-%m-%d %H:%M:%S").where(table.index % 50 == 0))
    table.to_csv(folder / "vestas_log.csv", sep=";", index=False, encoding="cp1252")
    return "V{:02d}", {}


def greenbyte(truth, folder):
    first, last = truth.period
    for number in truth.numbers:
        single, name = truth.of(number), f"Site G{number}"
        preamble = (
            f"# This file was exported by Greenbyte at 2023-01-01 00:00:00.\n#\n# Turbine: {name}\n# Turbine type: X\n"
            f"# Time zone: UTC\n# Time interval: {first} - {last} ({DAYS} days)\n#\n# {name} Sum production: 1 kWh\n#\n"
        )
        scada = pd.DataFrame(
            {
                "# Date and time": single.scada["time"],
                "Wind speed, Maximum (m/s)": single.scada["wind_speed_ms"] + 3,
                "Wind speed (m/s)": single.scada["wind_speed_ms"],
                "Potential power default PC (kW)": RATED_KW,
                "Power (kW)": single.scada["power_kw"],
                "Gear oil temperature (°C)": 40 + single.scada["power_kw"] / 300,
                "Gear oil temperature, Max (°C)": 99,
            }
        )
        recent = scada[-144:]
        padding = recent.iloc[:, :1].loc[recent.index.repeat(40)]
        for year, rows in (("a", scada[:-144]), ("b", pd.concat([padding, recent]).sort_index(kind="stable"))):
            (folder / f"Turbine_Data_{number}{year}.csv").write_text(preamble + rows.to_csv(index=False, na_rep="NaN"))
        stops = single.stops
        log = pd.DataFrame(
            {"Timestamp start": stops["started_at"], "Timestamp end": stops["ended_at"].mask(stops["is_open"])}
        )
        log = log.assign(Duration="-", Status="Stop", Code=7, Message=stops["task"])
        log["IEC category"] = stops["category"].str.replace("_", " ").str.capitalize()
        warnings = log.assign(Status="Warning", Code=8, **{"Timestamp end": last})
        (folder / f"Status_{number}.csv").write_text(
            preamble + pd.concat([log, warnings]).to_csv(index=False, na_rep="-")
        )
    return "Site G{}", {}


def _orders(truth):
    return truth.stops[truth.stops["category"].isin([FAULT, SERVICE])].drop_duplicates("job").reset_index(drop=True)


def sap_pm(truth, folder, name):
    """A web page saved as .xls."""
    jobs = _orders(truth)
    table = pd.DataFrame(
        {
            "Order": 4_000_000 + jobs["job"],
            "Order Type": np.where(jobs["is_failure"], "PM01", "PM03"),
            "Functional Location": [f"NORTH-{name.format(number)}-GBX10" for number in jobs["number"]],
            "Description": jobs["task"].where(jobs["is_failure"], "Annual service"),
            "Basic start date": "01.01.2022",
            "Actual start date": local(jobs["started_at"], "%d.%m.%Y"),
            "Actual start time": local(jobs["started_at"], "%H:%M:%S"),
            "Actual finish date": local(jobs["ended_at"], "%d.%m.%Y").mask(jobs["is_open"], "00.00.0000"),
            "Actual finish time": local(jobs["ended_at"], "%H:%M:%S").mask(jobs["is_open"], "00:00:00"),
            "Material costs": np.resize(["1.200,50 €", "80,00- €"], len(jobs)),
        }
    )
    (folder / "IW39.xls").write_text(f"<html><body>{table.to_html(index=False)}</body></html>")


def maximo(truth, folder, name):
    jobs = _orders(truth)
    pd.DataFrame(
        {
            "WONUM": 9000 + jobs["job"],
            "DESCRIPTION": jobs["task"],
            "LOCATION": [f"NORTH-{name.format(number)}-NAC" for number in jobs["number"]],
            "WORKTYPE": np.where(jobs["is_failure"], "CM", "PM"),
            "TARGSTARTDATE": "2022-01-01-00.00.00",
            "ACTSTART": local(jobs["started_at"], "%Y-%m-%d-%H.%M.%S"),
            "ACTFINISH": local(jobs["ended_at"], "%Y-%m-%d-%H.%M.%S").mask(jobs["is_open"]),
            "ACTMATCOST": np.resize(["€1,200.50", "(€80.00)"], len(jobs)),
        }
    ).to_csv(folder / "wotrack.csv", index=False)


MAKERS = {"siemens": siemens, "enercon": enercon, "vestas": vestas, "greenbyte": greenbyte}
