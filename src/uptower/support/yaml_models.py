"""Reads a YAML file into typed settings, with errors that give the line and the nearest known key."""

from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails, PydanticCustomError

from uptower.errors import SettingsError, suggest

MAX_BYTES, MAX_VALUES, MAX_DEPTH = 1_000_000, 100_000, 30


class Settings(BaseModel):
    """A block of settings: immutable, and with no keys but its own."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False, validate_default=True
    )

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        for key in given if isinstance(given, dict) else ():
            if key not in cls.model_fields:
                context = {"key": str(key), "advice": suggest(str(key), cls.model_fields)}
                raise PydanticCustomError("unknown_key", "unknown setting. {advice}", context)
        return given


S = TypeVar("S", bound=Settings)


class _Loader(yaml.SafeLoader):
    """Keeps `007` and `07:30` as text, which YAML 1.1 reads as 7 and 450, and refuses a key given twice."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise yaml.MarkedYAMLError(problem=f"`{key.value}` is given twice", problem_mark=key.start_mark)
                seen.add(key.value)
                if key.tag == "tag:yaml.org,2002:bool":
                    key.tag = "tag:yaml.org,2002:str"
        return super().construct_mapping(node, deep)


def _flag_or_text(_: _Loader, node: yaml.ScalarNode) -> bool | str:
    """`On` and `No` may be a site's own words. A setting that is a flag still takes them."""
    text = str(node.value)
    return {"true": True, "false": False}.get(text.lower(), text)


def _integer_or_text(loader: _Loader, node: yaml.ScalarNode) -> int | str:
    is_text = ":" in node.value or (node.value.startswith("0") and node.value != "0")
    return node.value if is_text else loader.construct_yaml_int(node)


_Loader.add_constructor("tag:yaml.org,2002:int", _integer_or_text)
_Loader.add_constructor("tag:yaml.org,2002:bool", _flag_or_text)
_Loader.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)


def read_yaml(path: Path) -> tuple[dict[str, Any], yaml.Node]:
    """The file's content, and its syntax tree for finding lines."""
    try:
        with path.open("rb") as stream:
            text = stream.read(MAX_BYTES + 1)
        _require_modest(text, path)
        content, tree = yaml.load(text, _Loader), yaml.compose(text, _Loader)
    except OSError as error:
        raise SettingsError(f"{path}: cannot be read ({error.strerror}). Check the path.") from None
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise SettingsError(
            f"{path}, line {line}: not valid YAML: {error.problem}.\n"
            "Check the indentation, and put quotes round text that holds `:`, `#` or `*`."
        ) from None
    except (yaml.YAMLError, RecursionError):
        raise SettingsError(f"{path}: is not plain YAML text. Save it as UTF-8.") from None
    if tree is None or not isinstance(content, dict):
        raise SettingsError(f"{path}: holds no settings. It needs lines of the form `key: value`.")
    return content, tree


def _require_modest(text: bytes, path: Path) -> None:
    """Counted on the parser's events, before anything is built. An alias counts for all that it stands for."""
    sizes: dict[str | None, int] = {}
    open_blocks: list[tuple[str | None, int]] = []
    values = 0
    for event in yaml.parse(text, _Loader) if len(text) <= MAX_BYTES else ():
        values += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        if isinstance(event, yaml.CollectionStartEvent):
            open_blocks.append((event.anchor, values))
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = open_blocks.pop()
            sizes[anchor] = values - before
        if len(open_blocks) > MAX_DEPTH or values > MAX_VALUES:
            break
    if len(text) > MAX_BYTES or len(open_blocks) > MAX_DEPTH or values > MAX_VALUES:
        raise SettingsError(
            f"{path}: is beyond the limits for settings: {MAX_BYTES:,} bytes, {MAX_VALUES:,} values and {MAX_DEPTH} levels. "
            "Is it the right file?"
        )


def validate(model: type[S], content: dict[str, Any], tree: yaml.Node, path: Path) -> S:
    try:
        return model.model_validate(content, context={"folder": path.parent})
    except ValidationError as error:
        raise SettingsError("\n".join(_describe(detail, tree, path) for detail in error.errors())) from None


def _describe(detail: ErrorDetails, tree: yaml.Node, path: Path) -> str:
    place = [*detail["loc"], detail["ctx"]["key"]] if detail["type"] == "unknown_key" else list(detail["loc"])
    message = detail["msg"].removeprefix("Value error, ")
    if detail["type"] == "missing":
        message = "this setting is required. Add it."
    elif detail["type"] not in ("unknown_key", "value_error"):
        message = f"{message.replace('Input should', 'should')}, but is {str(detail['input'])[:60]!r}. Correct it."
    name = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in place).lstrip(".")
    return f"{path}, line {_line(tree, place)}, `{name}`: {message}" if name else f"{path}: {message}"


def _line(node: yaml.Node, place: list[Any]) -> int:
    line = node.start_mark.line
    for part in place:
        if isinstance(node, yaml.MappingNode):
            for key, value in node.value:
                if key.value == str(part):
                    line, node = key.start_mark.line, value
                    break
        elif isinstance(node, yaml.SequenceNode) and isinstance(part, int) and part < len(node.value):
            node = node.value[part]
            line = node.start_mark.line
    return int(line) + 1
