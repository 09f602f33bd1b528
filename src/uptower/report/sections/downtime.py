"""Where time and energy went."""

from typing import Any

import pandas as pd

from uptower.books.account import Account
from uptower.books.ledger import Ledger
from uptower.ingest.grids.files import natural_order
from uptower.report import charts
from uptower.report.blocks import (
    UNKNOWN,
    Chart,
    Columns,
    Fold,
    Section,
    Table,
    Text,
    counted,
    number,
    percent,
    tenths,
    whole,
    words,
)
from uptower.report.charts import chart, label, layer, quantity, tooltips
from uptower.report.prices import lost_revenue

MOST_CAUSES = 15
_METHODS = {
    "neighbour": "A neighbouring turbine's power",
    "farm_mean": "The other turbines' mean power",
    "density_curve": "Its power curve, on its own wind speed and the air's density",
    "power_curve": "Its power curve, on its own wind speed",
    "weather_curve": "Its power curve, on the weather's wind speed (rough)",
    "farm_weather_curve": "Its sister turbines' curve, on the weather's wind speed (rough)",
    "unknown": "Unknown: nothing says what it could have made",
}


def loss_columns(account: Account) -> Columns:
    """The hours with an unknown loss are shown only if there are any."""
    unknown: Columns = {"lost_energy_unknown_h": tenths} if account.totals["lost_energy_unknown_h"] else {}
    return {"lost_energy_mwh": tenths, "lost_revenue": lost_revenue(account), **unknown}


def by_turbine_name(frame: pd.DataFrame) -> pd.DataFrame:
    names = frame["turbine"].tolist()
    rank = {name: place for place, name in enumerate(sorted(set(names), key=natural_order))}
    return frame.iloc[sorted(range(len(names)), key=lambda row: rank[names[row]])]


def _stopped(account: Account, *keys: str) -> pd.DataFrame:
    stopped = account.stopped(*keys, "iec_category")
    return stopped.assign(category=stopped["iec_category"].map(words))


def loss_section(account: Account) -> Section | None:
    categories, totals = _stopped(account).sort_values("duration_h", ascending=False), account.totals
    if not totals["observed_h"]:
        return None
    if categories.empty:
        return Section(
            "downtime",
            "Where time and energy went",
            "No turbine stopped in the observed time.",
            [turbine_table(account)],
        )
    top, down_h = categories.iloc[0], totals["down_h"]
    return Section(
        "downtime",
        "Where time and energy went",
        f"Turbines stood still for {whole(down_h)} hours, {percent(down_h / totals['observed_h'])} of the "
        f"observed time; the largest share, {percent(top.duration_h / down_h, 0)}, was {top.category.lower()}.",
        [
            _by_turbine(_stopped(account, "turbine")),
            Table(
                "By category",
                categories,
                {"category": ("Category", str), "duration_h": tenths, **loss_columns(account)},
            ),
            *_by_month(_stopped(account, "month")),
            turbine_table(account),
            _causes(account),
            *(
                (_spread_note(account.ledger), _methods(account.ledger))
                if account.period == account.ledger.whole
                else ()
            ),
        ],
    )


_TIPS = tooltips(category="Category", duration_h=("Hours", ",.1f"), lost_energy_mwh=("Lost MWh", ",.1f"))
_DRAWN = ["category", "duration_h", "lost_energy_mwh"]
_HOURS = quantity("duration_h", "Downtime (h)")


def _by_turbine(stopped: pd.DataFrame) -> Chart:
    colour = charts.category_colours(stopped["iec_category"])
    bars = layer("bar", x=_HOURS, y=label("turbine"), color=colour, tooltip=[*tooltips(turbine="Turbine"), *_TIPS])
    rows = by_turbine_name(stopped[["turbine", *_DRAWN]]).round(2)
    return Chart("Downtime by turbine", chart(rows, bars, height=charts.rows_height(rows["turbine"].nunique())))


def _by_month(stopped: pd.DataFrame) -> list[Chart]:
    if stopped["month"].nunique() < 2:
        return []
    rows = (
        stopped[_DRAWN]
        .round(2)
        .assign(name=stopped["month"].dt.strftime("%b %Y"), month=charts.wall_clock(stopped["month"]))
    )
    style: dict[str, Any] = {
        "x": charts.month_axis(rows["month"]),
        "color": charts.category_colours(stopped["iec_category"]),
        "tooltip": [*tooltips(name="Month"), *_TIPS],
    }
    hours = Chart("Downtime by month", chart(rows, layer("bar", y=_HOURS, **style), height=200))
    if rows["lost_energy_mwh"].isna().all():
        return [hours]
    energy = chart(rows, layer("bar", y=quantity("lost_energy_mwh", "Lost energy (MWh)"), **style), height=200)
    return [hours, Chart("Lost energy by month", energy, _unknown_note(stopped))]


def _causes(account: Account) -> Table | None:
    causes = account.stopped("iec_category", "code", "message").sort_values(
        "duration_h", ascending=False, kind="stable"
    )
    if causes[["code", "message"]].isna().all(axis=None):
        return None
    columns: Columns = {
        "message": ("Message", str),
        "code": str,
        "iec_category": words,
        "events": whole,
        "duration_h": tenths,
    }
    causes = causes.assign(message=causes["message"].fillna("(none logged)"))
    return Table(
        "By cause in the log, the most hours first", causes, {**columns, **loss_columns(account)}, most=MOST_CAUSES
    )


def _unknown_note(stopped: pd.DataFrame) -> str:
    """A short or missing bar must not pass for a small loss."""
    unknown_h = stopped.groupby("month")["lost_energy_unknown_h"].sum().loc[lambda hours: hours > 0]
    if unknown_h.empty:
        return ""
    return (
        f"The bars leave out {tenths(unknown_h.sum())} hours of downtime whose loss is unknown, in "
        f"{counted(len(unknown_h), 'month')}; most are in {unknown_h.idxmax():%b %Y}."
    )


def turbine_table(account: Account, states: pd.Series | None = None) -> Table:
    """Every turbine is listed, also one of which the period has nothing."""
    listed = account.ledger.table("turbines")[["turbine"]]
    rows = by_turbine_name(listed.merge(account.by("turbine"), "left", "turbine"))
    made: Columns = {"energy_mwh": ("Made MWh", tenths), "energy": ("Energy availability", percent)}
    columns: Columns = {
        "turbine": str,
        **({} if states is None else {"state": ("Now", str)}),
        "observed_h": whole,
        "down_h": tenths,
        "operational": ("Operational availability", percent),
        "technical": ("Technical availability", percent),
        **(made if rows["energy_mwh"].notna().any() else {}),
        **loss_columns(account),
    }
    note = f"Energy availability is from the months with SCADA; {UNKNOWN} means not known."
    return Table(
        "By turbine", rows if states is None else rows.assign(state=rows["turbine"].map(states)), columns, note
    )


def _methods(ledger: Ledger) -> Fold:
    methods = ledger.table("lost_energy_methods")
    totals = methods.groupby("method")[["duration_h", "lost_energy_mwh"]].sum(min_count=1)
    totals = totals.reindex(_METHODS).dropna(subset="duration_h").reset_index()
    columns: Columns = {"method": _METHODS.__getitem__, "duration_h": tenths}
    return Fold(
        "How lost energy was estimated",
        [
            Text(
                "Lost energy is what a turbine could have made, less what it made. The first source with data serves."
            ),
            Table("Potential power", totals, {**columns, "lost_energy_mwh": tenths}),
            Table(
                "If another source were tried first",
                _spread(ledger),
                {
                    "method": _METHODS.__getitem__,
                    "duration_h": ("Hours that it has data for", tenths),
                    "lost_energy_mwh": tenths,
                },
                "`lost_energy.methods` in farm.yml sets the order. A stopped turbine's anemometer tends to read high.",
            ),
        ],
    )


def _spread(ledger: Ledger) -> pd.DataFrame:
    totals = ledger.table("lost_energy_spread").groupby("method")[["duration_h", "lost_energy_mwh"]].sum()
    return totals.reindex(_METHODS).query("duration_h > 0").reset_index()


def _spread_note(ledger: Ledger) -> Text | None:
    lost = _spread(ledger)["lost_energy_mwh"]
    if len(lost) < 2:
        return None
    return Text(f"By the method that is tried first, stops lost from {number(lost.min())} to {number(lost.max())} MWh.")
