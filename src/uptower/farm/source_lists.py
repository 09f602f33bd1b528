"""The `sources` block of `farm.yml`: where each input table comes from."""

from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field, ValidationInfo, create_model, field_validator

from uptower.farm.contracts import TABLES, contract
from uptower.farm.presets import find_preset
from uptower.farm.sources import OneOrMore, Source, check_source
from uptower.support.yaml_models import Settings

SourceList = Annotated[list[Source], OneOrMore]


class _SourceLists(Settings):
    """A list of sources for each input table."""

    @field_validator("*", check_fields=False)
    @classmethod
    def _fit_the_contract(cls, sources: list[Source], info: ValidationInfo) -> list[Source]:
        """Each source comes out with its preset's settings filled in."""
        table, folder = str(info.field_name), (info.context or {}).get("folder")
        sources = [
            find_preset(source.preset, folder).fill(source, table) if source.preset else source for source in sources
        ]
        for source in sources:
            check_source(source, contract(table))
        return sources

    @property
    def has_queries(self) -> bool:
        return any(source.query for _, sources in self for source in sources)

    def of(self, table: str) -> list[Source]:
        return list(getattr(self, table))


if TYPE_CHECKING:
    Sources = _SourceLists
else:
    _FIELDS: dict[str, Any] = dict.fromkeys(TABLES, (SourceList, Field(default_factory=list)))
    _FIELDS["turbines"] = (SourceList, Field(min_length=1))
    Sources = create_model("Sources", __base__=_SourceLists, __module__=__name__, **_FIELDS)
