"""What reading a file needs to know of the farm."""

from collections.abc import Mapping
from dataclasses import dataclass

from uptower.ingest.values.names import TurbineNames


@dataclass(frozen=True)
class FarmFacts:
    """`rated_power_kw` is None while the turbines are not known, and any name is then taken for one.

    A turbine that was repowered has its highest rating here.
    """

    timezone: str
    rated_power_kw: Mapping[str, float | None] | None = None
    aliases: Mapping[str, list[str]] | None = None
    currency: str = ""
    site_names: tuple[str, ...] = ()

    @property
    def names(self) -> TurbineNames | None:
        return None if self.rated_power_kw is None else TurbineNames(self.rated_power_kw, self.aliases)
