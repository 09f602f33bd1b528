"""The business case for night shifts (Anderson 2024, sections 5.2 and 6.2)."""

from uptower.farm.night_shifts import NightShifts
from uptower.night_shifts.costs import weekly_wage_premium

__all__ = ["NightShifts", "weekly_wage_premium"]
