"""The constants that every figure in uptower shares."""

HOURS_PER_YEAR = 8760
TAIL = 0.05
"""Every interval is a 90% one."""
