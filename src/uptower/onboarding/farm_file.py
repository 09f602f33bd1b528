"""Writes what `init` worked out as a commented `farm.yml`."""

import textwrap
from collections.abc import Iterator
from typing import Any

from uptower.farm.contracts import TABLES
from uptower.onboarding.draft import Draft, as_yaml
from uptower.onboarding.interview import ToCheck

WIDTH = 118
_HEAD = "# Written by `uptower init`. Each CHECK is an answer that it took for you. docs/farm-yml.md has every setting."
_FOOT = ("# What a stopped hour is worth.", "# price_per_mwh: 120", "# currency: EUR")


def farm_lines(
    general: dict[str, Any], drafts: list[Draft], marks: list[ToCheck], left_out: list[str]
) -> Iterator[str]:
    """`general` holds the settings beside `sources`, `name` and `timezone` first."""

    def checks(about: str, indent: int = 0) -> Iterator[str]:
        for mark in marks:
            yield from _comment(f"CHECK: {mark.text}", indent) if mark.about == about else ()

    yield from (_HEAD, as_yaml({"name": general["name"]}), *checks("timezone"))
    yield from (as_yaml({"timezone": general["timezone"]}), "", "sources:")
    for table in TABLES:
        of_table = [draft for draft in drafts if draft.table == table]
        yield from [f"  {table}:"] if of_table else ()
        for draft in of_table:
            if draft.left_out_because:
                yield from _comment(f"Left out: {draft.left_out_because}. To read it, take the # off these lines.", 4)
                yield from (f"    # {line[4:]}" for line in _source(draft))
            else:
                yield from (*checks(draft.path, 4), *_source(draft))
    for key, block in list(general.items())[2:]:
        yield from (
            ("", *checks(key), f"{key}:", *(f"  {as_yaml({name: value})}" for name, value in block.items()))
            if block
            else ()
        )
    yield from ("", *_FOOT, "")
    for reason in left_out:
        yield from _comment(f"Left out: {reason}")


def _source(draft: Draft) -> Iterator[str]:
    for key, value in draft.settings.items():
        if key == "path":
            yield f"    - {as_yaml({key: value})}" + f"  # {len(draft.files)} files" * (len(draft.files) > 1)
        elif key == "states":
            yield "      states:"
            for number, rule in enumerate(value):
                remark = _printable(draft.remarks.get(number, ""))
                yield f"        - {{{as_yaml(rule)}}}" + f"  # {remark}" * bool(remark)
        elif value != {}:
            yield f"      {as_yaml({key: value})}"


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _comment(text: str, indent: int = 0) -> list[str]:
    lines = textwrap.wrap(_printable(text), WIDTH - indent, break_long_words=False, break_on_hyphens=False)
    return [f"{' ' * indent}# {line}" for line in lines]
