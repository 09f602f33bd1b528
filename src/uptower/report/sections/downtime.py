"""Where time and energy went."""

import pandas as pd

from uptower.ingest.grids.files import natural_order
from uptower.reliability.availability import availability_by_turbine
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
    local_time,
    number,
    percent,
    tenths,
    whole,
    words,
)
from uptower.report.charts import chart, label, layer, moment, quantity, tooltips
from uptower.report.periods import is_whole
from uptower.report.prices import lost_revenue
from uptower.versions import Version

MOST_STOPS_DRAWN, MOST_IN_A_PERIOD = 2500, 600
_METHODS = {
    "neighbour": "A neighbouring turbine's power",
    "farm_mean": "The other turbines' mean power",
    "power_curve": "Its power curve, on its own wind speed",
    "weather_curve": "Its power curve, on the weather's wind speed (rough)",
    "farm_weather_curve": "Its sister turbines' curve, on the weather's wind speed (rough)",
    "unknown": "Unknown: nothing says what it could have made",
}
_LOSSES = ["duration_h", "lost_energy_mwh", "lost_revenue", "lost_energy_unknown_h"]


def _loss_columns(version: Version) -> Columns:
    return {
        "duration_h": tenths,
        "lost_energy_mwh": tenths,
        "lost_revenue": lost_revenue(version),
        "lost_energy_unknown_h": tenths,
    }


def by_turbine_name(frame: pd.DataFrame) -> pd.DataFrame:
    rank = {name: place for place, name in enumerate(sorted(set(frame["turbine"]), key=natural_order))}
    return frame.sort_values("turbine", key=lambda names: names.map(rank), kind="stable")


def _losses(allocation: pd.DataFrame, *keys: str) -> pd.DataFrame:
    return allocation.groupby(list(keys), as_index=False)[_LOSSES].sum(min_count=1)


def _stopped_time(version: Version) -> pd.DataFrame:
    allocation = version.table("time_allocation")
    stopped = allocation[allocation["iec_category"].isin(charts.CATEGORY_COLOURS)]
    return stopped.assign(category=stopped["iec_category"].map(words))


def loss_section(version: Version) -> Section:
    stopped, months = _stopped_time(version), version.table("turbine_months")
    if stopped.empty:
        return Section("downtime", "Where time and energy went", "No turbine stopped in the observed time.")
    categories = _losses(stopped, "category").sort_values("duration_h", ascending=False)
    top, down_h = categories.iloc[0], categories["duration_h"].sum()
    colour = charts.category_colours(stopped["iec_category"])
    tips = tooltips(category="Category", duration_h=("Hours", ",.1f"), lost_energy_mwh=("Lost MWh", ",.1f"))
    hours, energy = quantity("duration_h", "Downtime (h)"), quantity("lost_energy_mwh", "Lost energy (MWh)")

    turbines = by_turbine_name(_losses(stopped, "turbine", "category"))
    monthly = _losses(stopped, "month", "category")
    monthly["name"] = pd.to_datetime(monthly["month"]).dt.strftime("%b %Y")
    monthly["month"] = charts.wall_clock(monthly["month"])
    month_axis = charts.month_axis(monthly["month"])

    def by_month(title: str, value: charts.Spec, note: str = "") -> Chart | None:
        if months["month"].nunique() < 2:
            return None
        bars = layer("bar", x=month_axis, y=value, color=colour, tooltip=[*tooltips(name="Month"), *tips])
        return Chart(title, chart(monthly, bars, height=200), note)

    causes = version.table("downtime_causes").sort_values("duration_h", ascending=False)
    has_energy = stopped["lost_energy_mwh"].notna().any()
    return Section(
        "downtime",
        "Where time and energy went",
        f"Turbines stood still for {whole(down_h)} hours, {percent(down_h / months['observed_h'].sum())} of the "
        f"observed time; the largest share, {percent(top.duration_h / down_h, 0)}, was {top.category.lower()}.",
        [
            Chart(
                "Downtime by turbine",
                chart(
                    turbines,
                    layer(
                        "bar", x=hours, y=label("turbine"), color=colour, tooltip=[*tooltips(turbine="Turbine"), *tips]
                    ),
                    height=charts.rows_height(turbines["turbine"].nunique()),
                ),
            ),
            Table("By category", categories, {"category": ("Category", str), **_loss_columns(version)}),
            by_month("Downtime by month", hours),
            by_month("Lost energy by month", energy, _unknown_note(stopped)) if has_energy else None,
            _turbine_table(version, months),
            Table(
                "By cause in the log",
                causes.assign(message=causes["message"].fillna("(none logged)")),
                {
                    "message": ("Message", str),
                    "code": str,
                    "iec_category": words,
                    "events": whole,
                    **_loss_columns(version),
                },
                "" if is_whole(version) else "A stop that runs over the period's edge is here whole.",
                most=15,
            )
            if causes[["code", "message"]].notna().any(axis=None)
            else None,
            *((_spread_note(version), _methods(version)) if is_whole(version) else ()),
        ],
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


def _turbine_table(version: Version, months: pd.DataFrame) -> Table:
    return Table(
        "By turbine",
        by_turbine_name(availability_by_turbine(months)),
        {
            "turbine": str,
            "observed_h": whole,
            "down_h": tenths,
            "operational": ("Operational availability", percent),
            "technical": ("Technical availability", percent),
            "energy": ("Energy availability", percent),
            "lost_energy_mwh": tenths,
            "lost_revenue": lost_revenue(version),
            "lost_energy_unknown_h": tenths,
        },
        note=f"Energy availability is from the months with SCADA; {UNKNOWN} means not known.",
    )


def _methods(version: Version) -> Fold:
    methods = version.table("lost_energy_methods")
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
                _spread(version),
                {
                    "method": _METHODS.__getitem__,
                    "duration_h": ("Hours that it has data for", tenths),
                    "lost_energy_mwh": tenths,
                },
                "`lost_energy.methods` in farm.yml sets the order. A stopped turbine's anemometer tends to read high.",
            ),
        ],
    )


def _spread(version: Version) -> pd.DataFrame:
    totals = version.table("lost_energy_spread").groupby("method")[["duration_h", "lost_energy_mwh"]].sum()
    return totals.reindex(_METHODS).query("duration_h > 0").reset_index()


def _spread_note(version: Version) -> Text | None:
    lost = _spread(version)["lost_energy_mwh"]
    if len(lost) < 2:
        return None
    return Text(f"By the method that is tried first, stops lost from {number(lost.min())} to {number(lost.max())} MWh.")


def stops_section(version: Version) -> Section | None:
    stops, zone = version.table("downtime_catalogue"), version.manifest["settings"]["timezone"]
    if stops.empty:
        return None
    longest = stops.sort_values("duration_h", ascending=False, kind="stable")
    top, write_time = longest.iloc[0], local_time(zone)
    inferred = (stops["evidence"] == "inferred").sum()
    drawn = by_turbine_name(longest.head(MOST_STOPS_DRAWN if is_whole(version) else MOST_IN_A_PERIOD))
    bars = drawn[["event_id", "turbine", "duration_h", "message"]].assign(
        start=charts.wall_clock(drawn["started_at"], zone),
        end=charts.wall_clock(drawn["ended_at"], zone),
        since=drawn["started_at"].map(write_time),
        category=drawn["iec_category"].map(words),
        message=drawn["message"].fillna(UNKNOWN),
    )
    colour = charts.category_colours(drawn["iec_category"])
    timeline = layer(
        "bar",
        {"strokeWidth": 0.7},  # the outline keeps a short stop visible
        x=moment("start", f"Time ({zone})"),
        x2={"field": "end"},
        y=label("turbine"),
        color=colour,
        stroke={**colour, "legend": None},
        tooltip=tooltips(
            turbine="Turbine", since="From", duration_h=("Hours", ",.1f"), category="Category", message="Cause"
        ),
    )
    return Section(
        "stops",
        "Timeline of stops",
        f"There were {counted(len(stops), 'stop')}; the longest kept {top.turbine} down for {tenths(top.duration_h)} "
        f"hours from {write_time(top.started_at)}.",
        [
            Text(f"Inferred from power and wind alone, with no log or ready signal to confirm them: {whole(inferred)}.")
            if inferred
            else None,
            Chart(
                "Stops by turbine",
                chart(bars, timeline, height=charts.rows_height(bars["turbine"].nunique())),
                f"The {len(drawn):,} longest are drawn." if len(stops) > len(drawn) else "",
            ),
            Table(
                "The longest stops",
                longest,
                {
                    "turbine": str,
                    "started_at": write_time,
                    "duration_h": tenths,
                    "iec_category": words,
                    "message": str,
                    "lost_energy_mwh": tenths,
                    "lost_revenue": lost_revenue(version),
                },
                most=10,
            ),
        ],
    )
