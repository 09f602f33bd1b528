"""Failures and forced outage by assembly."""

import pandas as pd

from uptower.report import charts
from uptower.report.blocks import (
    Chart,
    Columns,
    Fold,
    Section,
    Table,
    Text,
    interval,
    number,
    percent,
    tenths,
    whole,
    words,
)
from uptower.report.charts import chart, label, layer, quantity, tooltips
from uptower.report.sections.failures import RATE_COLUMNS, definition_words
from uptower.versions import Version

_MODEL_LABELLED = (
    "Assemblies come from text, by rules. The bundled rules are model-labelled and unchecked against repairs; "
    "`assembly_rules` in farm.yml overrides them."
)
_TASKS = (
    "A task counts under the assembly that its own text names, with or without a stop. A failure whose task names none, "
    "as a restart does, takes the assembly of its alarm. So the two counts differ."
)


def assemblies_section(version: Version) -> Section | None:
    rates, tasks = _named(version.table("assembly_failure_rates")), _named(version.table("work_by_assembly"))
    hours = _named(version.table("assembly_downtime")).sort_values("forced_outage_h", ascending=False, kind="stable")
    tasks, unmatched = tasks.sort_values(["material_cost", "tasks"], ascending=False), version.table("unmatched_texts")
    if not (finding := _finding(rates, tasks, hours)):
        return None
    by_task: Columns = {"name": ("Assembly", str), "tasks": whole, "turbines": whole, "material_cost": whole}
    ranking = "cost of parts" if tasks["material_cost"].notna().any() else "number"
    by_text: Columns = {"wording": str, "field": words, "occurrences": whole, "downtime_h": tenths}
    return Section(
        "assemblies",
        "Assemblies",
        finding,
        [
            Chart(
                "Failure rate", charts.estimates(rates.head(15), "name", "rate_per_year", "Failures per turbine-year")
            )
            if len(rates)
            else None,
            _forced_outage(hours) if len(hours) else None,
            Fold("All rates by assembly", _all_rates(version, rates)) if len(rates) else None,
            Table(f"Corrective tasks, by their {ranking}", tasks, by_task, _TASKS, most=12) if len(tasks) else None,
            _unclear_procedures(version.table("procedure_assemblies")),
            Text(_MODEL_LABELLED),
            Table("Text that no rule matches: write a rule for the top one next", unmatched, by_text, most=10)
            if len(unmatched)
            else None,
        ],
    )


def _named(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.assign(name=frame["assembly"].map(words))


def _finding(rates: pd.DataFrame, tasks: pd.DataFrame, hours: pd.DataFrame) -> str | None:
    outside = hours["assembly"][hours["subsystem"] == "not_a_component"]
    components = rates[~rates["assembly"].isin(["unassigned", *outside])]
    if len(components):
        top, names = components.iloc[0], _leaders(components, "failures")
        which = "The assembly that fails most often is:" if len(names) == 1 else "These fail most often, and equally:"
        return f"{which} {'; '.join(names)}, at {number(top.rate_per_year)} per turbine-year ({interval(top.low, top.high)})."
    if len(tasks):
        return f"Of {whole(tasks['tasks'].sum())} corrective tasks, the most were on: {'; '.join(_leaders(tasks, 'tasks'))}."
    return "No rule gives any failure an assembly." if len(hours) else None


def _leaders(rows: pd.DataFrame, count: str) -> list[str]:
    return list(rows["name"][rows[count] == rows[count].max()].str.lower())


def _forced_outage(hours: pd.DataFrame) -> Chart:
    bars = layer(
        "bar",
        {"color": charts.RED},
        x=quantity("forced_outage_h", "Forced outage (h)"),
        y=label("name"),
        tooltip=tooltips(name="Assembly", forced_outage_h=("Hours", ",.1f"), events=("Stops", ",")),
    )
    unassigned_h, top = hours.query("assembly == 'unassigned'")["forced_outage_h"].sum(), hours.head(15)
    assigned = 1 - unassigned_h / (hours["forced_outage_h"].sum() or 1)
    return Chart(
        "Forced outage",
        chart(top, bars, height=charts.rows_height(len(top))),
        f"{percent(assigned, 0)} of these hours have an assembly or another stated cause.",
    )


def _all_rates(version: Version, rates: pd.DataFrame) -> list[Table | None]:
    titles = definition_words(version)

    def across(name: str, key: str) -> Table | None:
        wide = _named(version.table(name)).pivot(index="name", columns=key, values="rate_per_year").fillna(0)
        wide = wide.loc[wide.sum(axis=1).sort_values(ascending=False, kind="stable").index].add_prefix("as ")
        columns: Columns = {
            "name": ("Assembly", str),
            **{heading: (titles.get(heading[3:], [words(heading[3:])])[0], number) for heading in wide},
        }
        title = f"Failures per turbine-year, by {key.replace('_', ' ')}"
        return Table(title, wide.reset_index(), columns) if len(wide) else None

    return [
        Table("Rates", rates, {"name": ("Assembly", str), **RATE_COLUMNS}),
        across("assembly_rates_by_class", "repair_class"),
        across("assembly_rates_by_definition", "definition"),
    ]


def _unclear_procedures(found: pd.DataFrame) -> Fold | None:
    found = found.sort_values("interventions", ascending=False, kind="stable")
    table = Table("Repairs", found, {"procedure": str, "assembly": words, "interventions": whole}, most=30)
    return Fold("Procedures that name no assembly, and what they were on", [table]) if len(found) else None
