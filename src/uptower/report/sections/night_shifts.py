"""The business case for night shifts."""

from calendar import month_abbr, month_name

import pandas as pd

from uptower.night_shifts.business_case import WEEKS_IN_MONTH
from uptower.report import charts
from uptower.report.blocks import (
    Block,
    Chart,
    Columns,
    Fold,
    Section,
    Table,
    Text,
    interval,
    money,
    number,
    percent,
    whole,
    words,
)
from uptower.report.charts import chart, label, layer, quantity, tooltips
from uptower.report.prices import coming_currency
from uptower.report.sections.sampler import convergence_warning, diagnostics_fold
from uptower.report.sections.work_list import energy_price
from uptower.versions import Version

_SAFETY = "Safety risk is not modelled. Night transfers and tired crews carry risks that these figures do not weigh."


def _points(value: float) -> str:
    return number(value, 2)


def recommendation(version: Version) -> str:
    months, years = version.table("night_shift_months"), version.table("night_shift_years")
    best, currency = years.loc[years["saving_per_mw_year"].idxmax()], coming_currency(version)
    paying = months[(months["technicians"] == best.technicians) & (months["saving_per_mw_week"] > 0)]
    if paying.empty:
        return "Do not work nights: no month is expected to pay for its crew."
    when = "in every month" if len(paying) == 12 else "in " + ", ".join(month_abbr[month] for month in paying["month"])
    figures, amount = _figures(version), money(currency)
    finding = (
        f"Work nights {when} with {whole(best.technicians)} technicians: against days only, that should save "
        f"{amount(best.saving_per_mw_year)} per MW a year ({interval(best.low, best.high, whole)}), or "
        f"{amount(best.saving_per_mw_year * figures['capacity_mw'])} for the farm."
    )
    worked = paying[[f"works_nights_in_month_{month}" in figures for month in paying["month"]]]
    if worked.empty:
        return finding
    already = worked["saving_per_mw_week"] @ WEEKS_IN_MONTH[worked["month"] - 1]
    return (
        f"{finding} About {amount(already)} per MW of that falls in {', '.join(month_abbr[month] for month in worked['month'])}, "
        f"when the farm already works nights. The other months would add {amount(best.saving_per_mw_year - already)} per MW."
    )


def _figures(version: Version) -> dict[str, float]:
    return dict(version.manifest["analyses"]["night-shifts"]["steps"]["night_shifts"]["figures"])


def night_section(version: Version) -> Section | None:
    if "night_shift_months" not in version.tables:
        return None
    settings = version.manifest["settings"]
    figures = _figures(version)
    night_settings, months = settings["night_shifts"], version.table("night_shift_months")
    months = months.assign(
        name=months["month"].map(month_abbr.__getitem__), crew=months["technicians"].map("{} technicians".format)
    )
    axis = f"Saving per MW and week {coming_currency(version)}".strip()
    palette = dict(
        zip(
            months["crew"].unique(),
            [charts.BLUE, charts.ORANGE, charts.GREEN, charts.PINK, charts.SKY] * 2,
            strict=False,
        )
    )
    place = {
        "x": label("name", axis={"labelAngle": 0}),
        "xOffset": label("crew"),
        "color": charts.colours("crew", palette),
    }
    tips = tooltips(
        name="Month", crew="Crew", saving_per_mw_week=("Saving", ",.0f"), p_pays=("Chance that it pays", ".0%")
    )
    savings = chart(
        months,
        charts.guide(y=0),
        layer("rule", {"strokeWidth": 2}, **place, y=quantity("low", axis), y2={"field": "high"}),
        layer(
            "point",
            {"filled": True, "opacity": 1, "size": 50},
            **place,
            y=quantity("saving_per_mw_week", axis),
            tooltip=tips,
        ),
    )
    credit = "each night worked" if night_settings["vessel_credit"] == "nights_worked" else "every night"
    return Section(
        "night-shifts",
        "Night shifts",
        recommendation(version),
        [
            convergence_warning(version, "night-shifts"),
            Text(_SAFETY, is_warning=True),
            Chart(
                "Saving by month and crew",
                savings,
                "Lines are 90% intervals. They do not cover the prices, or the replay's assumptions.",
            ),
            _best_crews(months),
            _years(version.table("night_shift_years"), night_settings["contracted_availability"]),
            Text(
                f"This replays {whole(figures['repairs'])} repairs over {whole(figures['weeks'])} weeks; "
                f"{whole(figures['hours_without_waves'])} hours had no wave reading, and count as not workable. "
                f"It takes energy at {number(energy_price(version))} a MWh, "
                f"a wage of {number(night_settings['wage_per_h'])} an hour "
                f"with {percent(night_settings['night_premium'], 0)} more at night, and a vessel day of "
                f"{whole(night_settings['vessel_day_rate'])} saved for {credit}. Set your own in farm.yml."
            ),
            _sensitivity(version, months),
            *_checks(version),
            diagnostics_fold(version, "night-shifts"),
        ],
    )


def _best_crews(months: pd.DataFrame) -> Table:
    best = months.loc[months.groupby("month")["saving_per_mw_week"].idxmax()]
    columns: Columns = {
        "name": ("Month", str),
        "is_advised": ("Nights?", lambda is_advised: "Yes" if is_advised else "No"),
        "technicians": ("Best crew", whole),
        "saving_per_mw_week": whole,
        "p_pays": ("Chance that it pays", lambda share: percent(share, 0)),
        "availability_gain_pp": _points,
    }
    return Table("By month", best.astype({"is_advised": object}), columns)


def _years(years: pd.DataFrame, contract: float) -> Table:
    columns: Columns = {
        "technicians": ("Crew", whole),
        "availability_gain_pp": _points,
        "gain_low_pp": ("90% from", _points),
        "gain_high_pp": ("to", _points),
        "p_contract_without": (f"Meets {percent(contract)} by day only", lambda share: percent(share, 0)),
        "p_contract_with": ("With nights", lambda share: percent(share, 0)),
    }
    return Table(
        "Technical availability, with nights all year",
        years,
        columns,
        "The chance of meeting the contract in a year needs two years of data.",
    )


def _sensitivity(version: Version, months: pd.DataFrame) -> Fold:
    table = version.table("night_shift_sensitivity")
    yearly = table[table["month"].isna() & (table["case"] == "baseline")]
    crew = yearly.loc[yearly["saving_per_mw"].idxmax(), "technicians"]
    of_crew = table[table["technicians"] == crew].assign(month=lambda rows: rows["month"].fillna(13))
    wide = of_crew.pivot(index="month", columns="case", values="saving_per_mw").reset_index()
    when: Columns = {"month": ("Month", lambda month: "Year" if month == 13 else month_name[int(month)])}
    gains = months.pivot(index="month", columns="crew", values="availability_gain_pp").reset_index()
    return Fold(
        "If prices, pay or failure rates were different, and availability by month",
        [
            Table(
                f"Saving per MW with {crew} technicians",
                wide.astype({"month": object}),
                {**when, **{case: (words(case), whole) for case in of_crew["case"].unique()}},
                "Months are per week. The year counts only the months that pay.",
            ),
            Table(
                "Availability gained, points",
                gains.astype({"month": object}),
                {**when, **dict(zip(months["crew"], ((name, _points) for name in months["crew"]), strict=True))},
            ),
        ],
    )


def _checks(version: Version) -> list[Block | None]:
    if "night_shift_checks" not in version.tables:
        return []
    checks, priors = version.table("night_shift_checks"), version.table("night_shift_priors")
    blocks: list[Block | None] = []
    if priors["conflicts"].any():
        blocks.append(
            Text(
                "The farm's weeks conflict with the simulator's prior. The data leads, but check the shift hours and wave limits.",
                is_warning=True,
            )
        )
    for measure, title, form in (
        ("lost_production", "MWh lost per MW and week", ".2~r"),
        ("unavailability", "Unavailability", ".0%"),
    ):
        of_measure = checks[checks["measure"] == measure].assign(
            name=lambda rows: rows["month"].map(month_abbr.__getitem__)
        )
        month = label("name", axis={"labelAngle": 0})
        spec = chart(
            of_measure,
            layer(
                "bar",
                {"color": charts.SKY, "opacity": 0.45, "width": 14},
                x=month,
                y=quantity("low", title, axis={"format": form}),
                y2={"field": "high"},
            ),
            layer(
                "point",
                {"color": charts.RED, "filled": True, "opacity": 1},
                x=month,
                y=quantity("observed", title),
                tooltip=tooltips(observed=("Observed", ".3~r")),
            ),
            height=150,
        )
        inside = of_measure["observed"].between(of_measure["low"], of_measure["high"]).sum()
        blocks.append(
            Chart(
                f"Predictive check: {words(measure).lower()} by day only",
                spec,
                f"{inside} of {len(of_measure)} monthly means (dots) lie in the model's 90% range (bars).",
            )
        )
    stages = priors.sort_values(["measure", "parameter"], kind="stable")
    stages = stages.assign(name=stages["measure"].map(words) + ", " + stages["parameter"] + ": " + stages["stage"])
    return [
        *blocks,
        Fold(
            "Weak prior, prior and posterior",
            [Chart("The year's parameters", charts.estimates(stages, "name", "mean", "On the model's scale"))],
        ),
    ]
