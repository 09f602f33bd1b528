"""The list of turbines, and a page for each."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from uptower.books.account import Account
from uptower.books.ledger import Ledger
from uptower.farm.contracts import squash
from uptower.report import charts
from uptower.report.blocks import (
    Block,
    Chart,
    Columns,
    Section,
    Table,
    bounds,
    counted,
    day,
    days,
    method_words,
    percent,
    tenths,
    words,
)
from uptower.report.charts import chart, layer, moment, quantity, tooltips
from uptower.report.prices import coming_currency
from uptower.report.sections.downtime import turbine_table
from uptower.report.sections.effects import effects_table
from uptower.report.sections.headline import period_figures
from uptower.report.sections.shortfalls import reason_charts
from uptower.report.sections.stops import stops_table
from uptower.report.sections.today import states_of
from uptower.report.sections.work_list import JOB
from uptower.support.signal_names import signal_words

MOST_LISTED = 6
_NOW = {"Stopped": "is stopped", "Alarm": "has an alarm", "Held back": "is held back", "Running": "is running"}
_NOW |= {
    "No recent data": "has no recent data",
    "Decommissioned": "is decommissioned",
    "Urgent job": "has an urgent job",
}


@dataclass
class TurbinePages:
    ledger: Ledger

    @cached_property
    def _farm(self) -> Account:
        return Account(self.ledger, self.ledger.whole)

    @cached_property
    def _states(self) -> pd.Series:
        turbines = self.ledger.table("turbines")
        return pd.Series(states_of(self.ledger.version, turbines), turbines["turbine"])

    @cached_property
    def _farm_months(self) -> pd.DataFrame:
        return self._farm.by("month")

    def _rows(self, name: str, turbine: str) -> pd.DataFrame:
        table = self.ledger.table(name)
        return table[table["turbine"] == turbine]

    def listing(self) -> Section:
        table, period = turbine_table(self._farm, self._states), self.ledger.whole
        finding = f"The farm has {counted(len(table.frame), 'turbine')}."
        if len(known := table.frame.dropna(subset="operational")) > 1:
            worst = known.loc[known["operational"].idxmin()]
            finding += f" From {days(period.first, period.last)}, the lowest availability was "
            finding += f"{worst.turbine}'s {percent(worst.operational)}."
        return Section("turbine-list", "Turbines", finding, [table])

    def page(self, turbine: str) -> Section:
        account, period = Account(self.ledger, self.ledger.whole, [turbine]), self.ledger.whole
        finding, blocks = f"{turbine} {_NOW[self._states[turbine]]}.", list[Block | None]()
        if account.totals["observed_h"]:
            finding += f" Its figures are from {days(period.first, period.last)}."
            blocks += [period_figures(account), self._monthly(account), self._power_curve(turbine)]
            blocks += reason_charts(self.ledger, turbine)
        else:
            finding += " No source shows when it ran."
        return Section(
            "turbine",
            turbine,
            finding,
            [*blocks, *(table for table in self._lists(account, turbine) if len(table.frame))],
        )

    def _lists(self, account: Account, turbine: str) -> Iterator[Table]:
        yield Table(
            "Its jobs",
            self._rows("work_list", turbine),
            {name: form for name, form in JOB.items() if name != "turbine"},
        )
        yield effects_table(
            "What its changes did", self._rows("change_effects", turbine), coming_currency(self.ledger.version)
        )
        yield stops_table(account, "Its stops, the latest first", "started_at", MOST_LISTED)
        alarms = self._rows("alarms", turbine).sort_values("started_at", ascending=False)
        of_alarms: Columns = {"component": words, "signal": signal_words, "since": ("Since", day), "ended_at": day}
        yield Table("Its alarms, the latest first", alarms, of_alarms, most=MOST_LISTED)
        of_parts: Columns = {
            "component": words,
            "model": ("Judged by", method_words),
            "rul_years": tenths,
            **bounds(tenths),
        }
        lives = self._rows("remaining_life", turbine)
        yield Table("Its parts", lives[lives["is_leading"]] if len(lives) else lives, of_parts)

    def _monthly(self, account: Account) -> Chart | None:
        months = account.by("month").merge(
            self._farm_months[["month", "operational"]], on="month", suffixes=("", "_farm")
        )
        if months["operational"].count() < 2:
            return None
        shares = months[["operational", "operational_farm"]].round(4).assign(month=charts.wall_clock(months["month"]))
        share = quantity("operational", "Operational availability", axis={"format": "%"}, scale={"zero": False})
        own = layer(
            "line",
            {"color": charts.BLUE, "point": True},
            y=share,
            tooltip=tooltips(operational=("Availability", ".1%")),
        )
        farm = layer("line", {"color": charts.GREY, "strokeDash": [4, 3]}, y=share | {"field": "operational_farm"})
        spec = chart(shares, farm, own, height=170, x=moment("month"))
        return Chart("Its availability by month", spec, "The dashed line is the farm's.")

    def _power_curve(self, turbine: str) -> Chart | None:
        curve = self._rows("power_curves", turbine)
        if (curve := curve[(curve["method"] == "power_curve") & (curve["slots"] > 0)]).empty:
            return None
        held, rated_kw = (
            self._rows("restrained_power", turbine),
            self._rows("turbines", turbine)["rated_power_kw"].iloc[0],
        )
        points = pd.concat(
            [part for part in (curve.assign(loss=""), held.assign(loss=held["loss"].map(words))) if len(part)]
        )
        points = points[["loss", "wind_speed_ms"]].round(1).assign(kw=(points["power_share"] * rated_kw).round())
        warranted = pd.DataFrame(self._warranted_points(turbine), columns=["wind_speed_ms", "kw"]).assign(
            loss="Warranted"
        )
        palette = {words(loss): colour for loss, colour in charts.LOSS_COLOURS.items() if loss in set(held["loss"])}
        layers = [_only("!datum.loss", layer("line", {"color": charts.BLUE}))]
        note = "The line is from the time that it ran free."
        if palette:
            dots = layer("point", {"filled": True, "size": 40}, color=charts.colours("loss", palette))
            layers.append(_only("datum.loss && datum.loss != 'Warranted'", dots))
            note += " Dots show where it was held."
        if len(warranted):
            layers.append(
                _only("datum.loss == 'Warranted'", layer("line", {"color": charts.GREY, "strokeDash": [4, 3]}))
            )
            points = pd.concat([points, warranted])
            note += " The dashed line is the warranted curve. A nacelle's anemometer cannot prove a claim under it."
        spec = chart(
            points, *layers, height=220, x=quantity("wind_speed_ms", "Wind speed (m/s)"), y=quantity("kw", "Power (kW)")
        )
        return Chart("Its power curve", spec, note)

    def _warranted_points(self, turbine: str) -> list[list[float]]:
        curves = self.ledger.version.manifest["settings"].get("warranted_curves", [])
        own = [curve for curve in curves if squash(turbine) in map(squash, curve["turbines"])]
        return next((curve["points"] for curve in own or curves if own or not curve["turbines"]), [])


def _only(condition: str, drawn: charts.Spec) -> charts.Spec:
    return drawn | {"transform": [{"filter": condition}]}
