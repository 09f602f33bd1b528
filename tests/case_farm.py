"""Builds one farm in which each turbine is a case of its own."""

from collections import defaultdict

import numpy as np
import pandas as pd
import yaml

START = pd.Timestamp("2023-01-01")
LOG = ["turbine", "started_at", "ended_at", "code", "message", "is_stop", "iec_category"]
FAULT, SERVICE, GRID = "forced_outage", "scheduled_maintenance", "out_of_electrical_specification"


def at(hours):
    return None if hours is None else START + pd.Timedelta(seconds=round(3600 * hours))


def hours_of(time):
    return round((pd.Timestamp(time) - START) / pd.Timedelta(hours=1), 3)


class CaseFarm:
    """Times are hours from `START`. Each turbine has a log source of its own."""

    def __init__(self):
        self.logs, self.options, self.scada, self.orders = defaultdict(list), {}, {}, []

    def log(self, turbine, days=None, **options):
        """`days` is the period that the log declares."""
        self.options[turbine] = options | ({"period": [str(START), str(at(24 * days))]} if days else {})

    def row(self, turbine, start, end, message="Pitch fault", category=FAULT, code=None, is_stop=True):
        self.logs[turbine].append((turbine, at(start), at(end), code, message, is_stop, category))

    def note(self, turbine, start, message, end=None, category=None, code=None):
        self.row(turbine, start, end, message, category, code, is_stop=False)

    def order(self, turbine, name, kind, opened, closed, procedure="Replace pitch motor"):
        self.orders.append((turbine, name, kind, procedure, at(opened), at(closed)))

    def readings(self, turbine, days, *spells):
        """It makes 1,000 kW in a wind of about 8 m/s, but for `spells` of (from, to, state)."""
        hours = np.arange(24 * 6 * days) / 6
        wind = 8 + np.arange(len(hours)) % 7 / 100
        frame = pd.DataFrame({"turbine": turbine, "time": map(at, hours), "power_kw": 1000.0, "wind_speed_ms": wind})
        for start, end, state in spells:
            during = (hours >= start - 1e-9) & (hours < end - 1e-9)
            power, speed = {
                "idle": (0, wind),
                "calm": (0, wind - 6),
                "frozen": (777, 7.7),
                "dead": (0, 0),
                "missing": (np.nan, np.nan),
            }[state]
            frame["power_kw"] = frame["power_kw"].mask(during, power)
            frame["wind_speed_ms"] = frame["wind_speed_ms"].mask(during, speed)
        self.scada[turbine] = frame

    def write(self, folder, **settings):
        turbines = list(dict.fromkeys([*self.logs, *self.scada]))
        pd.DataFrame({"turbine": turbines, "rated_power_kw": 2000}).to_csv(folder / "turbines.csv", index=False)
        sources = {"turbines": [{"path": "turbines.csv"}], "events": []}
        for number, (turbine, rows) in enumerate(self.logs.items()):
            pd.DataFrame(rows, columns=LOG).astype({"code": "Int64"}).to_csv(folder / f"log_{number}.csv", index=False)
            sources["events"].append({"path": f"log_{number}.csv", **self.options.get(turbine, {})})
        if self.scada:
            pd.concat(self.scada.values()).to_csv(folder / "scada.csv", index=False)
            sources["scada"] = [{"path": "scada.csv"}]
        if self.orders:
            columns = ["turbine", "work_order", "task_type", "procedure", "opened_at", "closed_at"]
            pd.DataFrame(self.orders, columns=columns).to_csv(folder / "orders.csv", index=False)
            sources["work_orders"] = [{"path": "orders.csv"}]
        (folder / "farm.yml").write_text(yaml.safe_dump({"timezone": "UTC", "sources": sources, **settings}))
        return folder
