"""From potential to produced energy, and the losses of running turbines."""

import pandas as pd

from uptower.report import charts
from uptower.report.blocks import (
    Block,
    Chart,
    Columns,
    Fold,
    Section,
    Table,
    Text,
    counted,
    day,
    local_time,
    money,
    percent,
    tenths,
    whole,
    words,
)
from uptower.report.charts import LOSS_COLOURS, chart, label, layer, quantity, tooltips
from uptower.report.prices import priced_currency
from uptower.versions import Version

_STEPS = {"potential": charts.SKY, **LOSS_COLOURS, "residual": charts.GREY, "produced": charts.BLUE}
_EVIDENCE = {"setpoint": "Set-point", "log": "Log", "power": "Its power", "farm_power": "The farm's power"}


def energy_section(version: Version) -> Section | None:
    if "energy_balance" not in version.tables or (balance := version.table("energy_balance")).empty:
        return None
    currency, losses = priced_currency(version), version.table("energy_losses")
    steps = energy_steps(version)
    energy, lost = steps.set_index("step")["energy_mwh"], steps[steps["step"].isin(LOSS_COLOURS)]
    columns: Columns = {
        "name": ("", str),
        "energy_mwh": ("MWh", tenths),
        "share": ("Of potential", lambda share: percent(share, 2)),
        "money": (currency, whole),
        "lost_energy_unknown_h": whole,
    }
    note = (
        f"For the {counted(len(balance), 'turbine-month')} with power readings. The residual is what the turbines' own "
        "curves give less what they made while they ran free. It is near zero over the whole record, from which the "
        "curves come."
    )
    return Section(
        "potential",
        "From potential to produced energy",
        f"The turbines made {whole(energy['produced'])} of a possible {whole(energy['potential'])} MWh. They lost "
        f"{percent(lost['share'].iloc[0])} in stops and {percent(lost['share'].iloc[1:].sum())} while running, "
        f"together worth {money(currency)(lost['money'].sum())}.",
        [
            waterfall(steps),
            Table("In energy and money", steps, columns, note),
            _running_by_month(losses),
            _episodes(version),
            _what_can_be_seen(version.table("shortfall_limits")),
            _drifts(version.table("anemometer_drifts")),
        ],
    )


def energy_steps(version: Version) -> pd.DataFrame:
    balance, months = version.table("energy_balance"), version.table("turbine_months")
    losses = version.table("energy_losses").merge(balance[["turbine", "month"]])
    totals = balance.rename(columns={"energy_mwh": "produced_mwh"}).sum(numeric_only=True, min_count=1)
    by_loss = losses.groupby("loss")[["lost_revenue", "lost_energy_unknown_h"]].sum(min_count=1).reindex(_STEPS)
    steps = by_loss.rename(columns={"lost_revenue": "money"}).assign(
        energy_mwh=[totals[f"{step}_mwh"] for step in _STEPS], name=[words(step) for step in _STEPS]
    )
    steps.loc["produced", "money"] = months["revenue"].sum()
    return steps.assign(share=steps["energy_mwh"] / totals["potential_mwh"]).reset_index(names="step")


def waterfall(steps: pd.DataFrame) -> Chart:
    """The losses are a few percent, so the axis starts a little below what was produced."""
    potential, *taken, produced = steps["energy_mwh"].fillna(0)
    levels = [potential, *(potential - pd.Series(taken).cumsum())]
    floor = max(min(levels) - 0.5 * (max(levels) - min(levels)) - 0.002 * potential, min(produced, 0))
    bars = steps.assign(start=[floor, *levels[1:], floor], end=[potential, *levels[:-1], produced])
    bars = bars.assign(right=bars[["start", "end"]].max(axis=1), text=bars["energy_mwh"].map(whole))
    axis = quantity("start", "Energy (MWh)", scale={"zero": False, "nice": False, "domainMin": floor})
    colour = charts.colours("name", {words(step): colour for step, colour in _STEPS.items()}) | {"legend": None}
    spec = chart(
        bars[["name", "start", "end", "right", "text"]],
        layer("bar", x=axis, x2={"field": "end"}, color=colour),
        layer("text", {"align": "left", "dx": 5}, x=axis | {"field": "right"}, text={"field": "text"}),
        height=charts.rows_height(len(bars)),
        y=label("name"),
    )
    return Chart("The waterfall", spec, "The axis does not start at zero." if floor > 0 else "")


def _running_by_month(losses: pd.DataFrame) -> Chart | None:
    running = losses[losses["loss"] != "downtime"].groupby(["month", "loss"], as_index=False)["lost_energy_mwh"].sum()
    if not running["lost_energy_mwh"].any() or running["month"].nunique() < 2:
        return None
    palette = {words(loss): colour for loss, colour in LOSS_COLOURS.items() if loss != "downtime"}
    bars = layer(
        "bar",
        x=charts.month_axis(running["month"]),
        y=quantity("lost_energy_mwh", "Lost energy (MWh)"),
        color=charts.colours("loss", palette),
        tooltip=tooltips(loss="Loss", lost_energy_mwh=("Lost MWh", ",.1f")),
    )
    running = running.assign(month=charts.wall_clock(running["month"]), loss=running["loss"].map(words))
    return Chart("Lost while running, by month", chart(running, bars, height=200))


def _episodes(version: Version) -> Block:
    episodes, settings = version.table("running_losses"), version.manifest["settings"]
    if episodes.empty:
        return Text("No running turbine was seen to be held back.")
    episodes = _with_curtailments_merged(episodes).sort_values("lost_energy_mwh", ascending=False, kind="stable")
    ends = episodes["ended_at"].map(local_time(settings["timezone"])).mask(episodes["is_standing"], "Still stands")
    columns: Columns = {
        "turbine": str,
        "loss": words,
        "started_at": local_time(settings["timezone"]),
        "ended_at": str,
        "cap_kw": whole,
        "lost_energy_mwh": tenths,
        "lost_revenue": (f"Lost {priced_currency(version)}", whole),
        "evidence": ("Seen in", _EVIDENCE.__getitem__),
    }
    return Table("The largest losses while running", episodes.assign(ended_at=ends), columns, most=10)


def _with_curtailments_merged(episodes: pd.DataFrame) -> pd.DataFrame:
    """Curtailments that overlap are one event to the site, however many turbines they held."""
    is_curtailment = episodes["loss"] == "curtailment"
    held = episodes[is_curtailment].sort_values("started_at")
    events = held.groupby((held["started_at"] > held["ended_at"].cummax().shift()).cumsum())
    merged = events.agg(
        {"loss": "first", "started_at": "min", "ended_at": "max", "cap_kw": "median", "evidence": "first"}
        | {"is_standing": "any", "turbine": _turbines}
    ).join(events[["lost_energy_mwh", "lost_revenue"]].sum(min_count=1))
    return pd.concat([part for part in (merged, episodes[~is_curtailment]) if len(part)], ignore_index=True)


def _turbines(names: pd.Series) -> str:
    return str(names.iloc[0]) if names.nunique() == 1 else counted(names.nunique(), "turbine")


def _what_can_be_seen(limits: pd.DataFrame) -> Text:
    smallest = limits["smallest_shortfall"].dropna()
    if smallest.empty:
        return Text("Underperformance cannot be seen here: too few windy days have power and wind for two turbines.")
    shares = " to ".join(dict.fromkeys(percent(share, 0) for share in (smallest.min(), smallest.max())))
    blind = len(limits) - len(smallest)
    return Text(
        f"The smallest underperformance that this farm can see is {shares} of a turbine's energy, lasting two weeks or "
        "more. One that all turbines share, or that lasts for most of the record, cannot be seen."
        + (f" On {counted(blind, 'turbine')} none can be seen, for lack of SCADA." if blind else "")
    )


def _drifts(drifts: pd.DataFrame) -> Fold | None:
    if drifts.empty:
        return None
    columns: Columns = {
        "turbine": str,
        "first_day": day,
        "last_day": day,
        "shortfall": ("Reads", lambda shortfall: "High" if shortfall > 0 else "Low"),
    }
    title = "Off its own curve, but in step with the other turbines: a sensor fault, and no loss"
    return Fold(f"Drifting anemometers ({len(drifts)})", [Table(title, drifts, columns)])
