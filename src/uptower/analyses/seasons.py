"""The usual month at this site: what a turbine's hour is worth, and how often crews and cranes can work."""

import pandas as pd

from uptower.analyses.step import Inputs

LEAST_DAYS = 10
"""A month of the year with fewer on record is taken to be an average one."""
LEAST_CALM_SHARE = 0.75
"""Of a shift's hours, for its day to be workable."""
USUAL_CAPACITY_FACTOR = 0.35
MONTHS = pd.RangeIndex(1, 13, name="month")
_POWER_SHARES = f"""
    select month(day) as month, sum(energy_mwh + coalesce(lost_energy_mwh, 0)) / sum(measured_h * rated_power_kw / 1000) as share
    from turbine_days join turbines using (turbine) where day < ?::date and measured_h > 0 and rated_power_kw > 0
    group by all having count(distinct day) >= {LEAST_DAYS}"""


def read_seasons(inputs: Inputs, until: pd.Timestamp, monday: pd.Timestamp) -> pd.DataFrame:
    """By month of the year: `worth_per_mw_h`, whether that `is_assumed`, the `crews`' workable share of days, and each
    crane's of hours under `crane NAME`. A share is empty if the site has no weather."""
    settings, shift = inputs.settings, inputs.settings.night_shifts
    shares = inputs.frame(_POWER_SHARES, monday).set_index("month")["share"]
    hours = inputs.frame("select * from site_hours where hour_at < ? order by hour_at", until)
    hours.index = pd.DatetimeIndex(inputs.local(hours["hour_at"]))
    in_shift = hours[(hours.index.hour >= shift.day_start) & (hours.index.hour < shift.day_end)]
    calm = _is_calm(in_shift, settings.plan.climbing_limit_ms, shift.day_wave_limit_m)
    columns = {
        # A price that moves by a few pence a day is no reason to plan again.
        "worth_per_mw_h": _all_year(shares).fillna(USUAL_CAPACITY_FACTOR) * float(f"{inputs.price_per_mwh:.3g}"),
        "is_assumed": shares.empty,
        "crews": _by_month(calm.groupby(calm.index.normalize()).mean() >= LEAST_CALM_SHARE, LEAST_DAYS),
    }
    for name, crane in settings.cranes.items():
        columns[f"crane {name}"] = _by_month(_is_calm(hours, crane.wind_limit_ms, crane.wave_limit_m), 24 * LEAST_DAYS)
    return pd.DataFrame(columns, MONTHS)


def _is_calm(hours: pd.DataFrame, wind_limit_ms: float, wave_limit_m: float | None) -> pd.Series:
    return ~((hours["wind_speed_ms"] > wind_limit_ms) | (hours["wave_height_m"] > (wave_limit_m or float("inf"))))


def _by_month(is_workable: pd.Series, least: int) -> pd.Series:
    months = is_workable.groupby(is_workable.index.month)
    return _all_year(months.mean()[months.size() >= least])


def _all_year(by_month: pd.Series) -> pd.Series:
    return by_month.astype(float).reindex(MONTHS, fill_value=by_month.astype(float).mean())
