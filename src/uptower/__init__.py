"""Maintenance analytics for wind farms.

The public Python surface is what a package's `__all__` lists. Everything else may change in any release.
"""

from uptower.errors import DataError, NotEnoughData, SettingsError, UptowerError

__all__ = ["DataError", "NotEnoughData", "SettingsError", "UptowerError"]
