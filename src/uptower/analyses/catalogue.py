"""Says what the downtime catalogue could not tell, and how far to trust it."""

from uptower.analyses.step import Inputs, Outcome
from uptower.reliability.doubts import doubt_cautions


def coverage(inputs: Inputs) -> Outcome:
    months = inputs.frame("select * from turbine_months")
    outcome = Outcome(
        figures={name: months[name].sum() for name in ("observed_h", "down_h", "doubtful_h")},
        cautions=list(doubt_cautions(months, inputs.frame("select * from doubts order by all"))),
    )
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
    return outcome
