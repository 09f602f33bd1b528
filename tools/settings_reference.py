"""Fills the tables of settings in a page of the docs, from the settings' classes and the docstrings of their fields.

A page marks a table's place with `<!-- settings: Class prefix. -->`. A field with no docstring is a block, whose own
fields follow it. One that has a docstring and holds blocks has either a table of its own, or keys that explain themselves.
"""

import ast
import inspect
import re
import textwrap
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel, ByteSize
from pydantic.fields import FieldInfo

from uptower.farm.settings import FarmSettings
from uptower.farm.source_lists import Sources
from uptower.fleet.settings import FleetSettings

MARKED = re.compile(r"^(<!-- settings: (\w+) ?(\S*) -->\n)(?:\|.*\n)*", re.MULTILINE)
_LIMITS = {"ge": "from", "gt": "over", "le": "to", "lt": "to under"}


def filled(page: str) -> str:
    def table(mark: re.Match[str]) -> str:
        rows = (f"| {' | '.join(row)} |\n" for row in rows_of(blocks()[mark[2]], mark[3]))
        return f"{mark[1]}| Key | Default | Values | Meaning |\n|---|---|---|---|\n{''.join(rows)}"

    return MARKED.sub(table, page)


def blocks() -> dict[str, type[BaseModel]]:
    """Every class of settings that `farm.yml` or a fleet's file can hold."""
    found: list[type[BaseModel]] = [FarmSettings, FleetSettings]
    for block in found:
        found += {inner for field in block.model_fields.values() for inner in _blocks_in(field.annotation)} - set(found)
    return {block.__name__: block for block in found}


def rows_of(block: type[BaseModel], prefix: str = "") -> Iterator[list[str]]:
    """A block of the farm's top level has a table of its own."""
    meanings = _docstrings(block)
    for name, field in block.model_fields.items():
        if name in meanings:
            yield [f"`{prefix}{name}`", _default(field), _values(field), meanings[name].removesuffix(".")]
        elif not (inner := _blocks_in(field.annotation)):
            raise ValueError(f"{block.__name__}.{name} needs a docstring, which the reference shows.")
        elif block is not FarmSettings:
            yield from rows_of(inner[0], f"{prefix}{name}.")


def _docstrings(block: type[BaseModel]) -> dict[str, str]:
    found = {}
    owners = block.__mro__[: block.__mro__.index(BaseModel)]
    for owner in reversed([owner for owner in owners if owner is not Sources]):  # that one is made from the contracts
        (definition,) = ast.parse(textwrap.dedent(inspect.getsource(owner))).body
        assert isinstance(definition, ast.ClassDef)
        for field, after in pairwise(definition.body):
            match field, after:
                case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str(text))):
                    found[name] = " ".join(text.split())
    return found


def _parts(annotation: Any) -> list[Any]:
    return [annotation, *(part for inner in get_args(annotation) for part in _parts(inner))]


def _blocks_in(annotation: Any) -> list[type[BaseModel]]:
    return [part for part in _parts(annotation) if inspect.isclass(part) and issubclass(part, BaseModel)]


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    default = field.get_default(call_default_factory=True)
    if isinstance(default, BaseModel):
        default = default.model_dump(exclude_none=True)
        default = {name: item for name, item in default.items() if item != []}
    if default in (None, "", [], {}):
        return ""
    if isinstance(default, str):
        return "English words" if "|" in default else f"`{default}`"
    return _plain(default)


def _plain(value: Any) -> str:
    if isinstance(value, ByteSize):
        return f"{value.to('GB'):g}GB"
    if isinstance(value, dict):
        return ", ".join(f"{name}: {_plain(item)}" for name, item in value.items())
    if isinstance(value, list):
        return ", ".join(map(_plain, value))
    return f"{value:g}" if isinstance(value, float) else str(value).lower()


def _values(field: FieldInfo) -> str:
    parts = _parts(field.annotation)
    words = [f"`{word}`" for part in parts if get_origin(part) is Literal for word in get_args(part)]
    if get_origin(field.annotation) is not dict and (inner := _blocks_in(field.annotation)):
        is_plain = not _docstrings(inner[0])
        return ", ".join(f"`{name}`" for name in inner[0].model_fields) if is_plain else ""
    rules = [*field.metadata, *(rule for part in parts if isinstance(part, FieldInfo) for rule in part.metadata)]
    limits = [
        f"{word} {_plain(ByteSize(limit) if field.annotation is ByteSize else limit)}"
        for key, word in _LIMITS.items()
        for rule in (*rules, *parts)
        if (limit := getattr(rule, key, None)) is not None
    ]
    return ", ".join(filter(None, [" ".join(limits), *words]))
