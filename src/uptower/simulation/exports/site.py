"""Writes a site's input tables, a `farm.yml`, and `truth.json`, which the pipeline never reads."""

import json
from contextlib import ExitStack
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import yaml

from uptower.errors import SettingsError
from uptower.farm.plan import MOST_VEHICLES
from uptower.simulation.core import TIDE_H
from uptower.simulation.exports import condition, market, records
from uptower.simulation.exports.restraints import NIGHT, Restraints, draw_spells
from uptower.simulation.exports.scada import INTERVAL_S, SiteSignals, turbine_scada
from uptower.simulation.history import History
from uptower.simulation.plan import length_h

_PER_ROW = 6


def write_exports(history: History, folder: Path, *, is_clean: bool = False, until_h: int | None = None) -> None:
    """`until_h` ends the exports before the history does, so that the truth also holds what came next."""
    if folder.exists() and any(folder.iterdir()):
        raise SettingsError(f"{folder}: is not empty, and nothing is overwritten. Name a new folder.")
    (folder / "scada").mkdir(parents=True)
    _Exporter(history, folder, is_clean, until_h or length_h(history.scenario)).write()


class _Exporter:
    def __init__(self, history: History, folder: Path, is_clean: bool, until_h: int) -> None:
        self.history, self.scenario, self.folder, self.until_h = history, history.scenario, folder, until_h
        self.chance, dirt, grid = np.random.default_rng([self.scenario.seed, 1 << 20]).spawn(3)
        self.spells = draw_spells(self.scenario, until_h, grid)
        self.dirt = None if is_clean else dirt
        self._farm_kw = np.zeros(until_h * 3600 // INTERVAL_S)
        self.origin = pd.Timestamp(self.scenario.start)
        self.numbers = np.arange(self.scenario.site.turbines)
        self.names = np.array([f"R{number // _PER_ROW + 1}-T{number + 1:02d}" for number in self.numbers], object)

    def write(self) -> None:
        history, until_h = self.history, self.until_h
        stops = history.stops[history.stops["start_h"] < until_h].copy()
        stops["start_s"] = np.floor(stops["start_h"] * 3600 + 1e-4)
        stops["end_s"] = (stops["end_h"].clip(upper=until_h) * 3600).round()
        stops["is_open"] = stops["end_h"] >= until_h
        drifts, lives = condition.draw_drifts(history, self.chance), condition.draw_lives(history, self.chance)
        stops["lost_energy_mwh"], energy = self._write_scada(stops, drifts)

        events = records.event_rows(history, stops, self.chance)
        events = events.assign(start_h=events["start_s"] / 3600, end_h=(events["end_s"] / 3600).mask(events["is_open"]))
        orders, transfers = records.work_rows(history, self.dirt)
        inspections = condition.inspection_rows(history, drifts, lives, self.chance)
        self._write_csv(
            "events", events.drop(columns=["start_s", "end_s", "is_open"]), start_h="started_at", end_h="ended_at"
        )
        self._write_csv("work_orders", orders, is_local=True, opened_h="opened_at", closed_h="closed_at")
        self._write_csv("transfers", transfers, is_local=True, time_h="time")
        self._write_csv("inspections", inspections, is_local=True, time_h="time")
        weather = history.weather[:until_h].round(2).rename_axis("time")
        weather.to_csv(self.folder / "weather.csv")
        self._turbines().to_csv(self.folder / "turbines.csv", index=False)
        for table, frame in self._optional_tables().items():
            frame.to_csv(self.folder / f"{table}.csv", index=False)
        (self.folder / "farm.yml").write_text(
            "# Simulated data.\n" + yaml.safe_dump(self._settings(), sort_keys=False, default_flow_style=None),
            encoding="utf-8",
        )
        truth = {
            "stops": self._dated(
                stops.drop(columns=["start_h", "end_h"]).assign(
                    started_h=stops["start_s"] / 3600, ended_h=stops["end_s"] / 3600
                )
            ),
            "jobs": self._dated(history.jobs.reset_index()),
            "drifts": self._dated(drifts),
            "lives": self._dated(lives),
            "spells": self._dated(self.spells),
            "energy": energy,
            "frailty": dict(zip(self.names, history.frailty, strict=True)),
            "scenario": self.scenario.model_dump(mode="json"),
        }
        (self.folder / "truth.json").write_text(json.dumps({"simulated": True, **truth}), encoding="utf-8")

    def _times(self, hours: pd.Series) -> pd.Series:
        return (self.origin + pd.to_timedelta((hours.astype(float) * 3600).round(), "s")).dt.tz_localize("UTC")

    def _dated(self, frame: pd.DataFrame) -> Any:
        times = {f"{name[:-2]}_at": self._times(frame[name].clip(upper=1e6)) for name in frame if name.endswith("_h")}
        frame = frame.assign(turbine=self.names[frame["turbine"].astype(int)], **times)
        return json.loads(frame.to_json(orient="records", date_format="iso", date_unit="s"))

    def _write_csv(self, table: str, frame: pd.DataFrame, is_local: bool = False, **times: str) -> None:
        frame = frame[frame[next(iter(times))] < self.until_h].copy()
        frame["turbine"] = self.names[frame["turbine"].astype(int)]
        zone, form = (
            (self.scenario.timezone, "%d/%m/%Y %H:%M") if is_local and self.dirt else ("UTC", "%Y-%m-%dT%H:%M:%SZ")
        )
        for name in times:
            frame[name] = (
                self._times(frame[name].where(frame[name] < self.until_h)).dt.tz_convert(zone).dt.strftime(form)
            )
        if self.dirt:
            frame = frame.iloc[np.repeat(np.arange(len(frame)), 1 + (self.dirt.random(len(frame)) < 0.005))]
        frame.rename(columns=times).to_csv(self.folder / f"{table}.csv", index=False)

    def _write_scada(self, stops: pd.DataFrame, drifts: pd.DataFrame) -> tuple[pd.Series, dict[str, Any]]:
        """One file a year. Gives each stop's true loss, and each turbine's potential and running losses."""
        site = SiteSignals.draw(self.history, self.until_h * 3600 // INTERVAL_S, self.chance)
        times = pd.date_range(self.origin, periods=len(site.hours), freq=f"{INTERVAL_S}s", tz="UTC", unit="us")
        years, lost = times.year.to_numpy(), pd.Series(0.0, stops.index)
        energy = {}
        writers: dict[int, pq.ParquetWriter] = {}
        with ExitStack() as files:
            for number, name in enumerate(self.names):
                turbine_stops = stops[stops["turbine"] == number]
                restraints = Restraints.of(self.spells, number, site.hours)
                scada = turbine_scada(self.history, site, turbine_stops, drifts, restraints, number, self.chance)
                columns, lost[turbine_stops.index] = scada.columns, scada.stops_mwh
                self._farm_kw = self._farm_kw + np.nan_to_num(columns["power_kw"])
                energy[name] = {
                    "potential": scada.potential_mwh,
                    "gained_share": scada.gained_share,
                    **scada.running_mwh,
                }
                repeats = self._spoil(columns, self.dirt) if self.dirt else np.ones(len(times), int)
                values = {key: column.round(2) for key, column in columns.items()}
                table = pa.table({"turbine": pa.repeat(name, len(times)), "time": times, **values})
                for year in np.unique(years):
                    if year not in writers:
                        writers[year] = files.enter_context(
                            pq.ParquetWriter(self.folder / "scada" / f"{year}.parquet", table.schema)
                        )
                    writers[year].write_table(table.take(np.repeat(np.arange(len(times)), repeats * (years == year))))
        return lost, energy

    def _optional_tables(self) -> dict[str, pd.DataFrame]:
        exports, tables = self.scenario.exports, {}
        if exports.budget_availability is not None:
            tables["budget"] = market.budget_rows(self.history, exports.budget_availability)
        if exports.price_swing is not None:
            tables["prices"] = market.price_rows(self.history, exports.price_swing, self.until_h)
        if exports.electrical_loss is not None:
            tables["meter"] = market.meter_rows(self.history, self._farm_kw, exports.electrical_loss, self.until_h)
        if exports.forecast_days:
            tables["forecast"] = market.forecast_rows(self.history, exports.forecast_days, self.until_h)
        if changes := [
            (name, self.names[number - 1], retrofit.done_on, retrofit.assembly)
            for name, retrofit in exports.retrofits.items()
            for number in retrofit.turbines
            if number <= len(self.names) and 24 * (retrofit.done_on - self.scenario.start).days < self.until_h
        ]:
            tables["changes"] = pd.DataFrame(changes, columns=["name", "turbine", "started_at", "assembly"])
        return tables

    @staticmethod
    def _spoil(columns: dict[str, Any], dirt: np.random.Generator) -> Any:
        """Breaks a sensor now and then, and gives how often each row is written: 0 in a gap, 2 in an overlap."""
        count = len(columns["power_kw"])
        repeats = np.ones(count, int)
        for times_written, per_year, rows in ((0, 4, 60), (2, 0.3, 30)):
            for start in dirt.integers(count, size=dirt.poisson(per_year * count / 52_560)):
                repeats[start : start + int(dirt.exponential(rows))] = times_written
        for start in dirt.integers(count, size=dirt.poisson(0.05 * count / 52_560)):
            sensor = columns[
                dirt.choice([name for name in columns if name.endswith("temp_c") and "ambient" not in name])
            ]
            sensor[start : start + 144 * 6] = dirt.choice([sensor[start], 850.0])
        return repeats

    def _turbines(self) -> pd.DataFrame:
        site, (row, place) = self.scenario.site, np.divmod(self.numbers, _PER_ROW)
        is_tidal = self.numbers < site.tidal_turbines
        return pd.DataFrame(
            {
                "turbine": self.names,
                "rated_power_kw": site.rated_power_kw,
                "latitude": (54 + 0.011 * row).round(4),
                "longitude": (1 + 0.015 * place).round(4),
                "commissioned_on": self.scenario.start,
                "row": [f"R{number + 1}" for number in row],
                "water_depth_m": np.where(is_tidal, 4, 18),
                "tidal_restriction": np.where(is_tidal, "restricted", "none"),
                "distance_to_port_km": site.distance_km,
            }
        )

    def _settings(self) -> dict[str, Any]:
        period = [f"{self.origin + pd.Timedelta(hours=hours):%Y-%m-%dT%H:%M}Z" for hours in (0, self.until_h)]
        vessels, site = self.scenario.crew_vessels, self.scenario.site
        local = {"day_first": True} if self.dirt else {}
        duties = self.scenario.exports.model_dump(mode="json", include={"contracts", "routines"}, exclude_defaults=True)
        return {
            "name": self.scenario.name,
            "simulated": True,
            "currency": "GBP",
            **({"price_per_mwh": self.scenario.price_per_mwh} if self.scenario.price_per_mwh else {}),
            "timezone": self.scenario.timezone,
            "sources": {
                "turbines": [{"path": "turbines.csv"}],
                "scada": [{"path": "scada/*.parquet"}],
                "events": [{"path": "events.csv", "period": period, "covers_all_turbines": True}],
                "work_orders": [{"path": "work_orders.csv", **local}],
                "transfers": [{"path": "transfers.csv", **local}],
                "weather": [{"path": "weather.csv", "timezone": "UTC"}],
                "inspections": [{"path": "inspections.csv", **local}],
                **{table: [{"path": f"{table}.csv", "timezone": "UTC"}] for table in self._optional_tables()},
            },
            **duties,
            **self._permitted_caps(),
            "warranted_curves": [
                {"points": [[wind, round(share * site.rated_power_kw)] for wind, share in site.power_curve]}
            ],
            "components": condition.component_settings(),
            **self._logistics(),
            "night_shifts": self._shifts(),
            "plan": {
                "technicians": self.scenario.day_shift.technicians,
                **self._tides(),
                "vehicles": {
                    f"CTV {number + 1}": {"seats": vessels.seats} for number in range(min(vessels.count, MOST_VEHICLES))
                },
            },
            "task_types": {kind: [name] for kind, name in records.TASK_TYPES.items()},
        }

    def _logistics(self) -> dict[str, Any]:
        """A crane for each charter that replaces a watched component."""
        cranes, watched = {}, condition.component_settings()
        for name, terms in self.scenario.charters.items():
            tasks = [
                task for task in self.scenario.failures.values() if task.vessel == name and task.assembly in watched
            ]
            if tasks:
                hours_a_day = (
                    24 if terms.round_the_clock else self.scenario.day_shift.end - self.scenario.day_shift.start
                )
                cranes[name] = {
                    **terms.model_dump(include={"mobilisation_cost", "day_rate", "wave_limit_m", "wind_limit_ms"}),
                    "notice_days": round(terms.mobilisation_days),
                    "least_charter_days": terms.charter_days,
                    "days_per_job": round(float(np.mean([task.hours for task in tasks])) / hours_a_day, 1) or 0.1,
                    "components": sorted({str(task.assembly) for task in tasks}),
                }
        spares = self.scenario.exports.model_dump(mode="json", include={"spares"}, exclude_defaults=True)
        return spares | ({"cranes": cranes} if cranes else {})

    def _permitted_caps(self) -> dict[str, Any]:
        caps = [
            {
                "turbines": [self.names[mode.turbine - 1]],
                "hours": list(NIGHT),
                "first_day": str(mode.starts_on),
                "last_day": str(mode.starts_on + timedelta(mode.days)),
                "down_to_kw": mode.share * self.scenario.site.rated_power_kw,
            }
            for mode in self.scenario.exports.night_modes
            if mode.turbine <= len(self.names)
        ]
        return {"permitted_caps": caps} if caps else {}

    def _tides(self) -> dict[str, Any]:
        """The simulated tide opens at the start of each of its periods."""
        site = self.scenario.site
        high_water = self.origin + pd.Timedelta(hours=self.until_h // TIDE_H * TIDE_H + site.tidal_window_h / 2)
        tides = {"high_waters": [f"{high_water:%Y-%m-%dT%H:%M}Z"], "restricted_h": max(site.tidal_window_h, 2)}
        return {"tides": tides} if site.tidal_turbines else {}

    def _shifts(self) -> dict[str, Any]:
        day, night = self.scenario.day_shift, self.scenario.night_shift
        return {
            "day_start": day.start,
            "day_end": day.end,
            "night_start": night.start if night else max(day.end, 22),
            "night_end": night.end if night else day.start,
            "day_wave_limit_m": self.scenario.crew_vessels.wave_limit_m,
            **({"wave_limit_m": night.wave_limit_m, "months": night.months} if night else {}),
        }
