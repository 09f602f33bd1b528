"""What to do next."""

import pandas as pd

from uptower.report.blocks import Columns, Section, Table, counted, day, percent, tenths, whole, words
from uptower.report.prices import coming_currency
from uptower.versions import Version

TOP = 5
JOB: Columns = {
    "rank": ("#", whole),
    "turbine": str,
    "component": words,
    "action": str,
    "reason": ("Why", str),
    "due_by": day,
}


def jobs_of(version: Version) -> pd.DataFrame | None:
    return version.table("work_list") if "work_list" in version.tables else None


def energy_price(version: Version) -> float:
    return float(version.table("mean_price")["price_per_mwh"].iloc[0])


def work_list_section(version: Version) -> Section | None:
    jobs = jobs_of(version)
    if jobs is None:
        return None
    if jobs.empty:
        return Section("work-list", "Work list", "Nothing in this data calls for action.")
    optional: Columns = {
        "p_window": ("Window by then", lambda share: percent(share, 0)),
        "expected_wait_days": tenths,
        "trip": whole,
    }
    columns = {**JOB, "cost_of_waiting": (f"Cost of waiting {coming_currency(version)}", whole)}
    columns |= {name: column for name, column in optional.items() if jobs[name].notna().any()}
    note = (
        f"The cost is a rough expectation for a wait of 30 days, with energy at {whole(energy_price(version))} a MWh: use it to rank. "
        "Weather windows come from this time of year in the farm's record, not from a forecast. The trip is that of the week's plan."
    )
    top = jobs.iloc[0]
    finding = f"{counted(len(jobs), 'job')}; the first is to {top.action.lower()}: {top.turbine}, {words(top.component).lower()}."
    return Section(
        "work-list", "Work list", finding, [Table("By the expected cost of waiting", jobs, columns, note, most=500)]
    )
