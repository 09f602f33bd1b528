"""Reads numbers in SQL, with a decimal point or a decimal comma."""

import re
import unicodedata
from collections.abc import Collection, Iterable

from uptower.errors import Unclear
from uptower.support.sql import literal

MISSING_WORDS = ("", "-", "--", "nan", "na", "n/a", "#n/a", "n/e", "null", "nat", "\\n", "00.00.0000", "0000-00-00")
MISSING_NUMBERS = (-999, -9999, -99999)
_WIDE = "".join(map(chr, range(0xFF0B, 0xFF1A)))
"""The full-width digits, signs and marks of East Asian keyboards."""
_GROUPING = r"[ '’\x{a0}\x{202f}]"  # noqa: RUF001


def numbers_among(texts: Iterable[str]) -> list[float]:
    return [
        float(text.replace(",", "."))
        for text in texts
        if re.fullmatch(r"[-+]?\d+([.,]\d+)?([eE][-+]?\d\d?)?", text.strip())
    ]


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a number shows; "?" for one like 1,234, which does not tell."""
    text = re.sub(r"[\s'’]", "", unicodedata.normalize("NFKC", text)).lstrip("+-−")  # noqa: RUF001
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
        return "?"
    for mark, other in ((".", ","), (",", ".")):
        whole = rf"(\d*|\d{{1,3}}([{other}]\d{{3}})+)"
        if re.fullmatch(rf"{whole}[{mark}]\d+([eE][+-]?\d+)?|\d{{1,3}}([{other}]\d{{3}}){{2,}}", text):
            return mark
    return None


def settle_decimal_marks(
    columns: dict[str, Iterable[str]], delimiter: str | None, file_name: str, may_be_thousands: Collection[str] = ()
) -> dict[str, str]:
    """Each column's decimal mark: by its own values, else by the file's other columns.

    Where only values such as 1.234 are left, the point is a decimal one. But people type `4.000` for 4000, so round
    ones stay unclear in the columns that `may_be_thousands`.
    """
    evidence = {label: [(text, decimal_mark(text)) for text in texts] for label, texts in columns.items()}
    clear = {label: [mark for _, mark in found if mark in (".", ",")] for label, found in evidence.items()}
    marks = {label: max(".,", key=found.count) for label, found in clear.items() if found}
    shared = set(marks.values())
    for label in columns.keys() - marks.keys():
        unclear = [text.strip() for text, mark in evidence[label] if mark == "?"]
        is_typed = label in may_be_thousands and all(text.endswith("0") for text in unclear)
        if len(shared) == 1:
            marks[label] = min(shared)
        elif not unclear or (delimiter != ";" and not is_typed and not any("," in text for text in unclear)):
            marks[label] = "."
        else:
            whole, fraction = re.sub("[.,]", "", unclear[0]), unclear[0].replace(",", ".")
            readings = {whole: "." if "," in unclear[0] else ",", fraction: "," if "," in unclear[0] else "."}
            likelier = "," if delimiter == ";" or (is_typed and "." in unclear[0]) else "."
            raise Unclear(
                f'{file_name}, column "{label}": {unclear[0]} could be {whole} or {fraction}, and no other value '
                'settles it.\nAdd `decimal: "."` or `decimal: ","` to this source in farm.yml.',
                {
                    number: {"decimal": readings[number]}
                    for number in sorted(readings, key=lambda n: readings[n] != likelier)
                },
            )
    return marks


def narrow_sql(cell: str) -> str:
    return f"translate({cell}, {literal(_WIDE)}, {literal(unicodedata.normalize('NFKC', _WIDE))})"


def number_sql(cell: str, mark: str) -> str:
    """The number in a text cell, or null. A thousands separator counts only between groups of three digits."""
    other = "," if mark == "." else "."
    narrow = narrow_sql(cell)
    tidy = f"replace(regexp_replace({narrow}, {literal(_GROUPING)}, '', 'g'), '−', '-')"  # noqa: RUF001
    separator = f"([{other}]|{_GROUPING})"
    shape = rf"[\s\x{{a0}}]*[-+−]?(\d*|\d{{1,3}}({separator}\d{{3}})+)([{mark}]\d*)?([eE][+-]?\d+)?[\s\x{{a0}}]*"  # noqa: RUF001
    general = (
        f"case when regexp_full_match({narrow}, {literal(shape)}) "
        f"then try_cast(replace(replace({tidy}, '{other}', ''), ',', '.') as double) end"
    )
    if mark == ".":
        return f"coalesce(try_cast({cell} as double), {general})"
    plain = f"case when not contains({cell}, '.') then try_cast(replace({cell}, ',', '.') as double) end"
    return f"coalesce({plain}, {general})"
