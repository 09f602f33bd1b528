"""What night shifts cost and save."""

from typing import Any

from uptower.farm.night_shifts import NightShifts


def weekly_wage_premium(technicians: int, settings: NightShifts | None = None) -> float:
    """The crew and its support are on call every night, at the night premium over their wage."""
    given = settings or NightShifts()
    return (technicians + given.support_staff) * given.wage_per_h * given.night_premium * given.paid_h * 7


def weekly_vessel_credit(nights_worked: Any, settings: NightShifts) -> Any:
    """A vessel used again at night saves a charter. The thesis credits every night, even those on which nobody can sail."""
    return settings.vessel_day_rate * (
        nights_worked if settings.vessel_credit == "nights_worked" else 7 + 0 * nights_worked
    )
