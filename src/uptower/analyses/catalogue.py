"""Says what the downtime catalogue could not tell, and how far to trust it."""

from collections.abc import Iterator

from uptower.analyses.step import Inputs, Outcome
from uptower.reliability.availability import availability
from uptower.reliability.doubts import doubt_cautions

_MOST_NAMED = 3
LEAST_UNPRICED_H = 2
"""Less is the hour that a market leaves out when the clocks go back."""
_PRICES = "select uncovered_h, coverage, started_at, ended_at from series_coverage where source = 'prices'"
# These go into the manifest, so that `uptower diff` shows what a reallocation or a setting did to them.
_FIGURES = """
    select iec_category || '_h', sum(duration_h) from time_allocation where iec_category <> 'generating' group by all
    union all select loss || '_mwh', sum(lost_energy_mwh) from energy_losses where lost_energy_mwh is not null group by all
    union all select contract || '.' || period_start || '.' || name, value from (
        unpivot (from contract_availability where period = 'year') on availability, shortfall_mwh, compensation
    )
    order by 1"""


def coverage(inputs: Inputs) -> Outcome:
    months = inputs.frame("select * from turbine_months")
    outcome = Outcome(
        figures={name: months[name].sum() for name in ("observed_h", "down_h", "doubtful_h")}
        | {f"availability_{kind}": availability(months)[kind] for kind in ("operational", "technical")}
        | dict(inputs.connection.execute(_FIGURES).fetchall()),
        cautions=[
            *doubt_cautions(months, inputs.frame("select * from doubts order by all")),
            *_reallocation_cautions(inputs),
            *_price_cautions(inputs),
        ],
    )
    outcome.figures |= _assumed_price(inputs)
    if not months["observed_h"].sum():
        outcome.skipped["Downtime and availability"] = (
            "No source shows when turbines ran. Add `events`, or `scada` that was not filtered (`shows_downtime`), "
            "for a time after `commissioned_on`."
        )
    if unknown_h := months["lost_energy_unknown_h"].sum():
        outcome.skipped[f"Lost energy for {unknown_h:,.1f} hours of downtime"] = (
            "Nothing says what the turbine could have made. `scada` with `power_kw` for those hours would unlock it, "
            "or `weather` with `wind_speed_ms` for them and for a time that has SCADA."
        )
    if unclassified_h := months["unclassified_h"].sum():
        outcome.skipped[f"The category of {unclassified_h:,.1f} hours of downtime"] = (
            "They count as down in both availabilities. `iec_category` in `events`, or a record of work in them, would unlock it."
        )
    if inputs.frame("select * from shortfall_limits where smallest_shortfall is not null").empty:
        outcome.skipped["Underperformance"] = (
            "It needs `scada` with `power_kw` and `wind_speed_ms` for two turbines or more, on the same 42 windy days."
        )
    if len(blind := inputs.frame("select * from shortfall_limits where freezes and not shows_ice")):
        outcome.skipped[f"Icing on {len(blind)} of the turbines"] = (
            "It needs their power and wind in some weeks of mild weather, from 3 to 13 °C."
        )
    return outcome


def _reallocation_cautions(inputs: Inputs) -> Iterator[str]:
    """The site believes that each of its corrections is in the figures, so one that is not, or only in part, must be said first."""
    idle = inputs.frame(
        "select file, line, finding from reallocations where reallocated_h = 0 or last_day_stopped_h > 0 order by all"
    )
    for row in idle.head(_MOST_NAMED).itertuples():
        yield f"The reallocation in {row.file}, line {row.line}: {row.finding}"
    if len(idle) > _MOST_NAMED:
        yield f"{len(idle)} reallocations in all do not do what they seem to. The table `reallocations` gives each one's reason."


def _price_cautions(inputs: Inputs) -> Iterator[str]:
    if not inputs.settings.has_source["prices"]:
        return
    stand_in = f"{'`price_per_mwh`,' if inputs.settings.is_price_set else 'an assumed'} {inputs.settings.price_per_mwh:g} a MWh"
    found = inputs.connection.execute(_PRICES).fetchone()
    if not found:
        yield f"`prices` holds no price, so all energy is valued at {stand_in}. Export the prices again."
    elif found[0] >= LEAST_UNPRICED_H:
        unpriced_h, coverage, first, last = found
        span = f"from {first:%Y-%m-%d %H:%M}" + (f" to {last:%Y-%m-%d %H:%M}" if last else "")
        yield (
            f"`prices` runs {span} UTC, and has no price for {unpriced_h:,.0f} h of the farm's data ({1 - coverage:.1%}). "
            f"That time is valued at {stand_in}. Export the missing prices."
        )


def _assumed_price(inputs: Inputs) -> dict[str, float]:
    """The report calls money assumed where the default price serves: for the past, or for what lies ahead."""
    found = inputs.connection.execute(_PRICES).fetchone()
    serves = not found or found[0] >= LEAST_UNPRICED_H or inputs.frame("select is_assumed from mean_price").iloc[0, 0]
    return (
        {"assumed_price_per_mwh": inputs.settings.price_per_mwh} if serves and not inputs.settings.is_price_set else {}
    )
