"""The claim for a contract year: its figure, its reservations, and all the rows that add up to it."""

from uptower.books.account import Account
from uptower.books.ledger import Ledger
from uptower.errors import SettingsError, suggest
from uptower.report.blocks import Section, day
from uptower.report.document import Document
from uptower.report.sections.contracts import claim_blocks, reservations, standing, years_table
from uptower.versions import Version


def claim_report(version: Version, year: int, contract: str | None) -> Document:
    """For the contract years that begin in `year`: of the named contract, or of all."""
    ledger = Ledger(version)
    known = Account(ledger, ledger.whole).standings
    if contract and len(known) and contract not in set(known["contract"]):
        raise SettingsError(
            f"--contract: there is no contract `{contract}`. {suggest(contract, known['contract'].unique())}"
        )
    years = known[(known["year_start"].dt.year == year) & (known["contract"] == contract if contract else True)]
    if years.empty:
        held = ", ".join(f"{one.contract} from {day(one.year_start)}" for one in known.itertuples())
        raise SettingsError(
            f"--claim {year}: {version.name} has no such contract year. "
            + (f"Give the year in which one begins: {held}." if held else "Add `contracts` to farm.yml, and run again.")
        )
    sections = [
        Section(
            f"claim-{place}" if len(years) > 1 else "claim",
            one.contract,
            standing(one, version.manifest["settings"]["currency"]),
            [years_table(ledger, years.iloc[[place - 1]]), *claim_blocks(ledger, one, most=None)],
        )
        for place, one in enumerate(years.itertuples(), 1)
    ]
    cautions = [text for one in years.itertuples() for text in reservations(one)]
    return Document(version, "claim", f"Contract year {year}", cautions, [], sections)
