"""The outlook for the next twelve months."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from uptower.report import charts
from uptower.report.blocks import (
    Chart,
    Columns,
    Fold,
    Format,
    Section,
    Table,
    Text,
    bounds,
    counted,
    day,
    interval,
    percent,
    tenths,
    whole,
    words,
)
from uptower.support.conventions import IN_MONEY
from uptower.versions import Version

MOST_CHARTED = 12
MEASURES: dict[str, tuple[str, Format]] = {
    "cost": ("Parts", whole),
    "failures": ("Failures", tenths),
    "replacements": ("Major replacements", tenths),
    "down_h": ("Downtime (h)", whole),
    "lost_energy_mwh": ("Lost in stops (MWh)", whole),
    "availability": ("Availability (%)", tenths),
    "compensation": ("Owed by the contractor", whole),
}


def rough(amount: float) -> str:
    """Three digits, which is more than such a figure has."""
    return whole(float(f"{amount:.3g}"))


def chance_words(share: float) -> str:
    return "over 99%" if share > 0.995 else percent(share, 0)


def currency_of(version: Version) -> str:
    return str(version.manifest["settings"]["currency"])


def measure_title(measure: str, currency: str) -> str:
    return f"{MEASURES[measure][0]} {currency * (measure in IN_MONEY)}".strip()


def totals_table(totals: pd.DataFrame, currency: str) -> Table:
    """Of the farm's rows of `year_ahead`."""
    rows = totals.set_index("measure").reindex([name for name in MEASURES if name in set(totals["measure"])])
    rows.loc[rows.index == "availability", ["expected", "low", "high"]] *= 100
    rows = rows.assign(
        name=[measure_title(name, currency) for name in rows.index],
        decimals=[int(MEASURES[name][1] is tenths) for name in rows.index],
        rests_on=rows["rests_on"].map(basis_words),
    )
    columns: Columns = {"name": ("", str), "expected": ("Expected", tenths), **bounds(tenths), "rests_on": str}
    note = "If no part is replaced before it fails. Parts leave out cranes, vessels and wages. Availability counts every stop."
    return Table("The whole farm", rows.reset_index(), columns, note, decimals="decimals")


def basis_words(text: str) -> str:
    return words(text.replace("`", ""))


def life_cautions(version: Version) -> list[Text]:
    if "wear_years" not in version.tables:
        return []
    doubtful = version.table("wear_years").dropna(subset="caution").drop_duplicates("component")
    return [
        Text(
            f"The life model of the {words(row.component).lower()} {row.caution}. Inspect before you spend on its figures.",
            True,
        )
        for row in doubtful.itertuples()
    ]


def _assumptions(version: Version) -> Iterator[Text]:
    if "spares" in version.tables:
        stocks = version.table("spares")
        advised = stocks[stocks["is_advised"]].set_index("component")["stock"]
        short = stocks[stocks["is_held"] & (stocks["stock"] < stocks["component"].map(advised))]
        if chances := [
            f"{chance_words(1 - row.p_enough)} for the {words(row.component).lower()}" for row in short.itertuples()
        ]:
            yield Text(
                f"The downtime takes a part to be at hand. With today's stock, the chance of a wait is {', '.join(chances)}.",
                True,
            )
    if "campaigns" in version.tables and len(jobs := version.table("campaigns")):
        yield Text(
            f"These figures leave out the crane campaigns, which would replace {counted(len(jobs), 'part')} in time."
        )


def outlook_section(version: Version, *, is_brief: bool = False) -> Section | None:
    if "year_ahead" not in version.tables:
        return None
    rows, currency = version.table("year_ahead"), currency_of(version)
    totals, others = rows[rows["subject"] == "all"], rows[rows["subject"] != "all"]
    others = others.assign(name=others["subject"].map(words), rests_on=others["rests_on"].map(basis_words))
    lists = [
        Table(
            measure_title(measure, currency),
            others[others["measure"] == measure],
            {"name": ("Of", str), "expected": ("Expected", write), **bounds(write), "rests_on": str},
        )
        for measure, (_, write) in MEASURES.items()
        if measure in set(others["measure"])
    ]
    blocks: list[Any] = [totals_table(totals, currency) if len(totals) else None, *_assumptions(version)]
    blocks += life_cautions(version) if is_brief else []
    if lists and not is_brief:
        spec = charts.estimates(lists[0].frame.head(MOST_CHARTED), "name", "expected", lists[0].title)
        blocks += [Chart(f"{lists[0].title}: the largest", spec, "Lines are 90% intervals."), _five_years(version)]
        blocks.append(Fold("Each measure, by assembly", lists))
    return Section("year-ahead", "The year ahead", _outlook_finding(rows, currency), blocks)


def _outlook_finding(rows: pd.DataFrame, currency: str) -> str:
    totals, start = rows[rows["subject"] == "all"].set_index("measure"), day(rows["starts_on"].iloc[0])
    phrases: dict[str, tuple[str, Format]] = {
        "cost": (f"{currency} in parts".strip(), rough),
        "failures": ("failures", whole),
        "availability": ("availability", percent),
    }
    said = [
        f"{write(row.expected)} {phrase} ({interval(row.low, row.high, write)})"
        for measure, (phrase, write) in phrases.items()
        for row in totals[totals.index == measure].itertuples()
    ]
    if not said:
        return f"For the twelve months from {start}, only the wearing parts can be foreseen."
    return f"In the twelve months from {start}, expect {' and '.join(filter(None, [', '.join(said[:-1]), said[-1]]))}."


def _five_years(version: Version) -> Table | None:
    if "wear_years" not in version.tables:
        return None
    rows = version.table("wear_years")
    spans = rows["from_year"].astype(str).mask(rows["from_year"] < rows["to_year"], "All five")
    counts, costs = (rows.assign(span=spans)[rows["measure"] == measure] for measure in ("replacements", "cost"))
    table = counts.merge(costs, "left", ["component", "span"], suffixes=("", "_cost"))
    columns: Columns = {
        "component": words,
        "span": ("Year", str),
        "expected": ("Replacements", tenths),
        **bounds(whole),
        "expected_cost": (measure_title("cost", currency_of(version)), whole),
        **{f"{name}_cost": form for name, form in bounds(whole).items()},
    }
    return Table(
        "Wearing parts, over five years",
        table,
        columns,
        "If each is left to fail. Later years rest most on the model's form.",
    )
