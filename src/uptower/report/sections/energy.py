"""From potential to produced energy, and the losses of running turbines."""

import pandas as pd

from uptower.books.account import WHOLE, Account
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
    month_name,
    percent,
    tenths,
    whole,
    words,
)
from uptower.report.charts import LOSS_COLOURS, chart, label, layer, quantity, tooltips
from uptower.report.prices import lost_revenue, priced_currency
from uptower.report.sections.headline import share_words
from uptower.report.sections.shortfalls import ice_text, shortfalls_table

MOST_EPISODES = 10
_LEVELS = {"potential": charts.SKY, "produced": charts.BLUE, "exported": charts.BLUE}
_COLOURS = _LEVELS | LOSS_COLOURS | {"residual": charts.GREY, "electrical": charts.YELLOW}
_NAMES = {"electrical": "Electrical loss", "exported": "Left for export"}
_EVIDENCE = {"setpoint": "Set-point", "log": "Log", "power": "Its power", "farm_power": "The farm's power"}
_NOTABLE_RESIDUAL = 0.01
_LEAST_MWH = 0.05


def energy_section(account: Account) -> Section | None:
    if not (section := balance_section(account)):
        return None
    more: list[Block | None] = [_meter_months(account), _running_by_month(account), _episodes(account)]
    more += [shortfalls_table(account), ice_text(account)]
    if account.period == account.ledger.whole:
        more += [
            _what_can_be_seen(account.ledger.table("shortfall_limits")),
            _drifts(account.ledger.table("anemometer_drifts")),
        ]
    return Section(section.anchor, section.title, section.finding, [*section.blocks, *more])


def balance_section(account: Account) -> Section | None:
    if pd.isna(account.totals["potential_mwh"]):
        return None
    steps = account.balance.assign(name=[_NAMES.get(step, words(step)) for step in account.balance.index])
    columns: Columns = {
        "name": ("", str),
        "energy_mwh": ("MWh", tenths),
        "share": ("Of potential", lambda share: percent(share, 2)),
        "money": (priced_currency(account) or "Worth", whole),
    }
    note = (
        "The residual is what the turbines' own curves give less what they made while they ran free. It is near zero "
        "over the whole record, from which the curves come."
    )
    if "electrical" in steps.index and "exported" not in steps.index:
        steps.loc["electrical", "name"] += f", in {share_words(account.meter['compared'])} of the time"
    blocks = [
        _other_stops(account),
        _meter(account),
        waterfall(steps),
        Table("In energy and money", steps, columns, note),
    ]
    return Section("potential", "From potential to produced energy", _finding(account), blocks)


def _finding(account: Account) -> str:
    steps, measured = account.balance, account.coverage("measured_h")
    made, potential = steps["energy_mwh"][["produced", "potential"]]
    stopped, *running = steps["share"][["downtime", *account.ledger.running_losses]]
    where = f"In the {share_words(measured)} of the time whose production is known, the" if measured < WHOLE else "The"
    worth = "" if _other_stops(account) else f", worth {money(priced_currency(account))(steps['money']['downtime'])},"
    against = "of a potential" if made <= potential else "where their curves gave"
    residual = steps["share"]["residual"]
    rest = f" The other {percent(residual)} is residual: they made less than their curves, for no known cause."
    return (
        f"{where} turbines made {whole(made)} MWh {against} {whole(potential)}. They lost {percent(stopped)} of that in "
        f"stops{worth} and {percent(pd.Series(running).sum())} while running.{rest if residual >= _NOTABLE_RESIDUAL else ''}"
    )


def _other_stops(account: Account) -> Text | None:
    """So that the waterfall and the period's figures are one account."""
    totals, amount = account.totals.fillna(0), money(priced_currency(account))
    if (outside := totals["lost_energy_mwh"] - totals["balanced_lost_energy_mwh"]) < _LEAST_MWH:
        return None
    return Text(
        f"Stops lost {tenths(totals['lost_energy_mwh'])} MWh in all, worth {amount(totals['lost_revenue'])}. Of that, "
        f"{tenths(outside)} MWh fell in months in which the turbine's production is not known, and is not in this balance."
    )


def _meter(account: Account) -> Text | None:
    meter = account.meter
    if not meter["covers"]:
        return None
    if not (meter["compared"] and meter["turbine_energy_mwh"] > 0):
        return Text(
            "The electrical loss is not known: it needs the turbines' energy for nearly all of a reading's time."
        )
    loss_mwh, made_mwh = meter["electrical_loss_mwh"], meter["turbine_energy_mwh"]
    when = f" in the {share_words(meter['compared'])} of the time that they and the meter both cover"
    return Text(
        f"The electrical loss is {percent(loss_mwh / made_mwh)}: {whole(loss_mwh)} of the {whole(made_mwh)} MWh that the "
        f"turbines made{when if meter['compared'] < 1 - 1e-6 else ''}."
    )


def _meter_months(account: Account) -> Fold | None:
    months = account.ledger.table("meter_months").dropna(subset="electrical_loss_mwh")
    months = months[months["month"].between(account.period.first.replace(day=1), account.period.last)][::-1]
    columns: Columns = {
        "month": month_name,
        **dict.fromkeys(["turbine_energy_mwh", "meter_energy_mwh", "electrical_loss_mwh"], tenths),
        "share": ("Loss", percent),
        "coverage": ("Both cover", percent),
    }
    table = Table(
        "By month", months.assign(share=months["electrical_loss_mwh"] / months["turbine_energy_mwh"]), columns
    )
    return Fold("The meter against the turbines", [table]) if len(months) > 1 else None


def waterfall(steps: pd.DataFrame) -> Chart:
    """A level stands on zero, and each loss hangs from what is left before it."""
    energy, is_level = steps["energy_mwh"].fillna(0), steps.index.isin(_LEVELS)
    left = energy["potential"] - energy.mask(is_level, 0).cumsum()
    bars = steps.assign(start=left.mask(is_level, 0), end=(left + energy).mask(is_level, energy))
    bars = bars.assign(right=bars[["start", "end"]].max(axis=1), text=bars["energy_mwh"].map(whole))
    axis = quantity("start", "Energy (MWh)")
    colour = charts.colours("name", {name: _COLOURS[step] for step, name in steps["name"].items()}) | {"legend": None}
    spec = chart(
        bars[["name", "start", "end", "right", "text"]],
        layer("bar", x=axis, x2={"field": "end"}, color=colour),
        layer("text", {"align": "left", "dx": 5}, x=axis | {"field": "right"}, text={"field": "text"}),
        height=charts.rows_height(len(bars)),
        y=label("name"),
    )
    return Chart("The waterfall", spec)


def _running_by_month(account: Account) -> Chart | None:
    running = account.rows("loss_days").groupby(["month", "loss"], as_index=False)["lost_energy_mwh"].sum()
    if not running["lost_energy_mwh"].any() or running["month"].nunique() < 2:
        return None
    palette = {words(loss): LOSS_COLOURS[loss] for loss in account.ledger.running_losses}
    bars = layer(
        "bar",
        x=charts.month_axis(running["month"]),
        y=quantity("lost_energy_mwh", "Lost energy (MWh)"),
        color=charts.colours("loss", palette),
        tooltip=tooltips(loss="Loss", lost_energy_mwh=("Lost MWh", ",.1f")),
    )
    running = running.assign(month=charts.wall_clock(running["month"]), loss=running["loss"].map(words))
    return Chart("Lost while running, by month", chart(running, bars, height=200))


def _episodes(account: Account) -> Block:
    if account.rows("loss_days").empty:
        return Text("No running turbine was seen to be held back.")
    episodes = _with_curtailments_merged(account.episodes).sort_values(
        "lost_energy_mwh", ascending=False, kind="stable"
    )
    write_time = local_time(account.ledger.zone)
    columns: Columns = {
        "turbine": str,
        "loss": words,
        "started_at": write_time,
        "ended_at": ("To", write_time),
        "cap_kw": whole,
        "lost_energy_mwh": tenths,
        "lost_revenue": lost_revenue(account),
        "evidence": ("Seen in", _EVIDENCE.__getitem__),
        "is_standing": ("Note", lambda is_standing: "Still stands" * bool(is_standing)),
    }
    if not episodes["is_standing"].any():
        columns = {name: form for name, form in columns.items() if name != "is_standing"}
    return Table(
        "The largest losses while running", episodes, columns, "Each is cut at the period's edges.", MOST_EPISODES
    )


def _with_curtailments_merged(episodes: pd.DataFrame) -> pd.DataFrame:
    """Curtailments that overlap are one event to the site, however many turbines they held."""
    is_curtailment = episodes["loss"] == "curtailment"
    if not is_curtailment.any():
        return episodes
    held = episodes[is_curtailment].sort_values("started_at")
    events = held.groupby((held["started_at"] > held["ended_at"].cummax().shift()).cumsum())
    merged = events.agg(
        {"loss": "first", "started_at": "min", "ended_at": "max", "cap_kw": "median", "evidence": "first"}
        | {"is_standing": "any", "turbine": "first"}
    ).join(events[["lost_energy_mwh", "lost_revenue"]].sum(min_count=1))
    turbines = events["turbine"].nunique()
    merged["turbine"] = merged["turbine"].where(turbines == 1, turbines.astype(str) + " turbines")
    return pd.concat([part for part in (merged, episodes[~is_curtailment]) if len(part)], ignore_index=True)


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
