"""Says, wherever money shows, that the price behind it is one that nobody set."""

from uptower.report.blocks import Format, whole
from uptower.versions import Version


def assumed_price(version: Version) -> float | None:
    step = version.manifest["analyses"].get("catalogue", {}).get("steps", {}).get("coverage", {})
    price: float | None = step.get("figures", {}).get("assumed_price_per_mwh")
    return price


def rests_on_assumed_price(version: Version) -> bool:
    return assumed_price(version) is not None and not version.table("unpriced_months").empty


def priced_currency(version: Version) -> str:
    """What stands beside an amount that rests on the price of energy in the version's or the period's months."""
    return _currency(version, is_assumed=rests_on_assumed_price(version))


def coming_currency(version: Version) -> str:
    """The same for an amount that lies ahead."""
    return _currency(
        version, is_assumed=assumed_price(version) is not None and version.table("mean_price")["is_assumed"].any()
    )


def _currency(version: Version, *, is_assumed: bool) -> str:
    return f"{version.manifest['settings']['currency']} {'(assumed price)' if is_assumed else ''}".strip()


def lost_revenue(version: Version) -> tuple[str, Format]:
    """Its column in a table."""
    return f"Lost revenue {priced_currency(version)}".strip(), whole
