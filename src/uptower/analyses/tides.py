"""Tidally restricted turbines against the rest (Anderson 2024, section 4.2)."""

from contextlib import suppress

import pandas as pd

from uptower.analyses.failures import CHOSEN_EXPOSURE
from uptower.analyses.step import Inputs, Outcome
from uptower.errors import NotEnoughData
from uptower.reliability import Difference, compare_groups
from uptower.support.conventions import HOURS_PER_YEAR

_IS_RESTRICTED = "coalesce(tidal_restriction <> 'none', false) as is_restricted"
# One row per visit or finished intervention, for its kind of work and again for its class of repair.
_CASES = f"""
    with cases as (
        select event_id, 'downtime_per_intervention_h' as measure, duration_h as hours
        from downtime_catalogue where visits > 0 and not is_open
        union all
        select event_id, 'visit_length_h', duration_h from visits where evidence = 'transfers' and duration_h is not null
    )
    select unnest(['maintenance_type', 'repair_class']) as grouped_by, unnest([maintenance_type, repair_class]) as label,
        measure, turbine, hours, {_IS_RESTRICTED}
    from cases join downtime_catalogue using (event_id) join turbines using (turbine)
    order by all"""


def tidal_comparison(inputs: Inputs) -> Outcome:
    turbines = inputs.frame(f"""
        select {_IS_RESTRICTED}, observed_h / {HOURS_PER_YEAR} as years,
            coalesce(columns('^(failures|downtime_h|visits|visit_h|technical_h|technical_pp)$'), 0)
        from turbines
        left join {CHOSEN_EXPOSURE} using (turbine)
        left join (select turbine, count(*) as failures, sum(downtime_h) as downtime_h
            from failures where is_chosen group by all) using (turbine)
        left join (select turbine, count(duration_h) as visits, sum(duration_h) as visit_h
            from visits where evidence = 'transfers' group by all) using (turbine)
        left join (select turbine, sum(technical_up_h + technical_down_h) as technical_h,
            100 * sum(technical_up_h) as technical_pp from turbine_months group by all) using (turbine)
        order by turbine""")
    if not turbines["is_restricted"].any():
        raise NotEnoughData("No turbine is restricted. Offshore, `tidal_restriction` in `turbines` would unlock it.")
    rows, reasons = [], []
    for measure, total, count in (
        ("downtime_per_failure_h", "downtime_h", "failures"),
        ("visit_length_h", "visit_h", "visits"),
        ("failures_per_year", "failures", "years"),
        ("availability_time_technical_pp", "technical_pp", "technical_h"),
    ):
        try:
            rows.append((measure, *compare_groups(turbines[total], turbines[count], turbines["is_restricted"])))
        except NotEnoughData as reason:
            reasons.append(reason)
    if not rows:
        raise reasons[0]
    table = pd.DataFrame(rows, columns=["measure", *Difference._fields]).rename(columns={"group": "restricted"})
    return Outcome({"tidal_comparison": table, "tidal_by_work": _by_work(inputs.frame(_CASES))})


def _by_work(cases: pd.DataFrame) -> pd.DataFrame:
    """A kind of work that fewer than two turbines of a group had gets no interval."""
    keys, rows = ["grouped_by", "label", "measure"], []
    for names, group in cases.groupby(keys):
        row = dict(zip(keys, names, strict=True))
        for side, hours in (
            ("restricted", group["hours"][group["is_restricted"]]),
            ("rest", group["hours"][~group["is_restricted"]]),
        ):
            row |= {side: hours.mean(), f"{side}_median": hours.median(), f"{side}_cases": len(hours)}
        turbines = group.groupby(["turbine", "is_restricted"], as_index=False)["hours"].agg(["sum", "size"])
        with suppress(NotEnoughData):
            found = compare_groups(turbines["sum"], turbines["size"], turbines["is_restricted"])
            row |= {"low": found.low, "high": found.high}
        rows.append(row | {"difference": row["restricted"] - row["rest"]})
    return pd.DataFrame(rows, columns=None if rows else keys)
