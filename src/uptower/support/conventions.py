"""The constants that every figure in uptower shares."""

HOURS_PER_YEAR = 8760
DAYS_A_YEAR = 365.25
"""For ages and lives, which span leap years."""
TAIL = 0.05
"""Every interval is a 90% one."""

NO_MEASUREMENTS = ("missing_marker", "frozen_scada", "zero_fill", "power_spike")
"""Why a SCADA row may be no measurement. Each is a row's fault, and a kind of doubt."""

IN_MONEY = ("cost", "compensation")
"""The measures of the year ahead that are in the farm's currency."""
