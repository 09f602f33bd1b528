"""Says, wherever money shows, that the price behind it is one that nobody set."""

from uptower.report.blocks import Format, whole
from uptower.versions import Version


def assumed_price(version: Version) -> float | None:
    step = version.manifest["analyses"].get("catalogue", {}).get("steps", {}).get("coverage", {})
    price: float | None = step.get("figures", {}).get("assumed_price_per_mwh")
    return price


def priced_currency(version: Version) -> str:
    """What stands beside an amount that rests on the price of energy."""
    remark = "" if assumed_price(version) is None else "(assumed price)"
    return f"{version.manifest['settings']['currency']} {remark}".strip()


def lost_revenue(version: Version) -> tuple[str, Format]:
    """Its column in a table."""
    return f"Lost revenue {priced_currency(version)}".strip(), whole
