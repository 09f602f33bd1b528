"""A farm drawn from a seed, which knows its own true figures.

Four turbines make the same power, so what a stopped one lost is known exactly. T3 is dark for its second month, with only the
log to say why. T4's SCADA has a long gap. Stops and caps lie across every month's end and the clock change.
"""

import numpy as np
import pandas as pd

from support import write_farm

ZONE, STEP, SLOT_H = "Europe/Berlin", pd.Timedelta(minutes=30), 0.5
TURBINES, RATED_KW, CAP_KW = ["T1", "T2", "T3", "T4"], 2000, 600
GUARANTEE, PER_POINT, METER_SHARE = 0.99, 1000, 0.97


class DrawnFarm:
    def __init__(self, seed):
        chance = np.random.default_rng(seed)
        first, change = [("2023-09", "2023-10-29 01:00"), ("2024-02", "2024-03-31 01:00")][seed % 2]
        self.months = pd.period_range(first, periods=5, freq="M")
        self.edges = pd.period_range(first, periods=6, freq="M").start_time.tz_localize(ZONE).tz_convert("UTC")
        times = pd.date_range(self.edges[0], self.edges[-1], freq=STEP, inclusive="left")
        wind = (9 + 2 * np.sin(np.arange(len(times)) / 37) + chance.normal(0, 0.3, len(times))).round(2)
        self.prices = pd.Series(chance.uniform(20, 140, len(times)).round(2), times)
        free = pd.DataFrame({"time": times, "wind": wind, "could_kw": np.clip(1.3 * wind**3, 0, RATED_KW).round(1)})
        self.slots = pd.concat([free.assign(turbine=name) for name in TURBINES], ignore_index=True)
        self.slots = self.slots.assign(stop=0, is_capped=False, is_read=True, price=self.slots["time"].map(self.prices))
        crossings = [*self.edges[1:-1], pd.Timestamp(change, tz="UTC")]
        days = self.edges[0] + pd.to_timedelta(chance.choice(np.arange(4, 145, 9), 8, replace=False), "D")
        self.stops = [("T3", *self.edges[1:3])]
        self.stops += [("T1", *self._around(time, chance)) for time in crossings]
        self.stops += [("T4", *self._around(time, chance)) for time in days if not self._is_in_gap(time)]
        for number, (turbine, start, end) in enumerate(self.stops, 1):
            self.slots.loc[self._within(turbine, start, end), "stop"] = number
        for time in crossings:
            self.slots.loc[self._within("T2", *self._around(time, chance)), "is_capped"] = True
        self.slots.loc[self._within("T3", *self.edges[1:3]) | self._within("T4", *self._gap), "is_read"] = False
        held = self.slots["could_kw"].clip(upper=CAP_KW)
        self.slots["power_kw"] = (
            self.slots["could_kw"].mask(self.slots["is_capped"], held).mask(self.slots["stop"] > 0, 0)
        )

    @property
    def _gap(self):
        return self.edges[3] + pd.Timedelta(days=5), self.edges[3] + pd.Timedelta(days=17)

    def _is_in_gap(self, time):
        return self._gap[0] - pd.Timedelta(days=1) <= time <= self._gap[1] + pd.Timedelta(days=1)

    @staticmethod
    def _around(time, chance):
        return time - STEP * chance.integers(2, 18), time + STEP * chance.integers(2, 18)

    def _within(self, turbine, start, end):
        return (self.slots["turbine"] == turbine) & self.slots["time"].between(start, end, inclusive="left")

    def write(self, folder, until=None):
        """As its exports would have been at that time."""
        until = until or self.edges[-1]
        slots = self.slots[self.slots["time"] < until]
        scada = slots[slots["is_read"]].assign(setpoint_kw=lambda rows: np.where(rows["is_capped"], CAP_KW, RATED_KW))
        log = pd.DataFrame(self.stops, columns=["turbine", "started_at", "ended_at"]).query("started_at < @until")
        visits = log.assign(drop_off=log["ended_at"] - 2 * STEP, pick_up=log["ended_at"] - STEP)[
            1:
        ]  # just before the restart
        transfers = visits.melt(["turbine"], ["drop_off", "pick_up"], "direction", "time")
        meter = (METER_SHARE * SLOT_H * slots.groupby("time")["power_kw"].sum()).reset_index(name="Net export (kWh)")
        contract = {
            "guarantee": GUARANTEE,
            "starts_on": str(self.months[0].start_time.date()),
            "compensation": {"per_point": PER_POINT},
        }
        return write_farm(
            folder,
            {"events": {"period": [str(self.edges[0]), str(until)], "covers_all_turbines": True}},
            {"timezone": ZONE, "currency": "EUR", "contracts": {"Service": contract}},
            turbines=pd.DataFrame({"turbine": TURBINES, "rated_power_kw": RATED_KW}),
            scada=scada[["turbine", "time", "wind", "power_kw", "setpoint_kw"]],
            events=log.assign(
                ended_at=log["ended_at"].mask(log["ended_at"] > until), iec_category="forced_outage", message="Trip"
            ),
            prices=self.prices[self.prices.index < until].rename_axis("time").reset_index(name="price_per_mwh"),
            budget=pd.DataFrame({"month": self.months.astype(str), "energy_mwh": 2800}),
            meter=meter,
            transfers=transfers[transfers["time"] < until],
        )

    def truth(self, first, next_day):
        start, end = (day.tz_localize(ZONE) for day in (first, next_day))
        slots = self.slots[self.slots["time"].between(start, end, inclusive="left")]
        is_down, mwh = slots["stop"] > 0, SLOT_H / 1000
        lost = (slots["could_kw"] - slots["power_kw"]) * mwh
        return pd.Series(
            {
                "energy_mwh": slots["power_kw"][slots["is_read"]].sum() * mwh,
                "revenue": METER_SHARE * (slots["power_kw"] * slots["price"]).sum() * mwh,
                "down_h": is_down.sum() * SLOT_H,
                "availability": 1 - is_down.mean(),
                "stops": slots["stop"][is_down].nunique(),
                "lost_energy_mwh": lost[is_down].sum(),
                "lost_revenue": (lost * slots["price"])[is_down].sum(),
                "capped_mwh": lost[slots["is_capped"]].sum(),
                "capped_potential_mwh": slots["could_kw"][slots["is_capped"]].sum() * mwh,
                "measured": (slots["is_read"] | is_down).sum()
                * SLOT_H
                / (len(TURBINES) * ((end - start) / pd.Timedelta(hours=1))),
            }
        )
