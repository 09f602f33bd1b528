"""Says, wherever money shows, which price is behind it, and whether that is one that nobody set."""

from uptower.books.account import Account
from uptower.report.blocks import Format, whole
from uptower.versions import Version


def assumed_price(version: Version) -> float | None:
    step = version.manifest["analyses"].get("catalogue", {}).get("steps", {}).get("coverage", {})
    price: float | None = step.get("figures", {}).get("assumed_price_per_mwh")
    return price


def _rests_on_assumed_price(account: Account) -> bool:
    return assumed_price(account.ledger.version) is not None and account.unpriced_h > 0


def price_words(account: Account) -> str:
    settings = account.ledger.version.manifest["settings"]
    flat = f"{'an assumed price of ' * _rests_on_assumed_price(account)}{settings['price_per_mwh']:g} a MWh"
    if not settings["sources"].get("prices"):
        return f"at {flat}"
    return "at each hour's price" + f", or {flat} where none is given" * (account.unpriced_h > 0)


def priced_currency(account: Account) -> str:
    """What stands beside an amount that rests on the price of energy in the period."""
    return _currency(account.ledger.version, is_assumed=_rests_on_assumed_price(account))


def coming_currency(version: Version) -> str:
    """The same for an amount that lies ahead."""
    return _currency(
        version, is_assumed=assumed_price(version) is not None and version.table("mean_price")["is_assumed"].any()
    )


def _currency(version: Version, *, is_assumed: bool) -> str:
    return f"{version.manifest['settings']['currency']} {'(assumed price)' if is_assumed else ''}".strip()


def lost_revenue(account: Account) -> tuple[str, Format]:
    """Its column in a table."""
    return f"Lost revenue {priced_currency(account)}".strip(), whole
