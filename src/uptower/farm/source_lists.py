"""The `sources` block of `farm.yml`: where each input table comes from."""

from typing import Annotated

from pydantic import Field, ValidationInfo, field_validator

from uptower.farm.contracts import contract
from uptower.farm.presets import find_preset
from uptower.farm.sources import OneOrMore, Source, check_source
from uptower.support.yaml_models import Settings

SourceList = Annotated[list[Source], OneOrMore]


class Sources(Settings):
    turbines: SourceList = Field(min_length=1)
    scada: SourceList = Field(default_factory=list)
    events: SourceList = Field(default_factory=list)
    work_orders: SourceList = Field(default_factory=list)
    transfers: SourceList = Field(default_factory=list)
    weather: SourceList = Field(default_factory=list)
    inspections: SourceList = Field(default_factory=list)
    reallocations: SourceList = Field(default_factory=list)
    budget: SourceList = Field(default_factory=list)
    prices: SourceList = Field(default_factory=list)
    forecast: SourceList = Field(default_factory=list)

    @field_validator("*")
    @classmethod
    def _fit_the_contract(cls, sources: list[Source], info: ValidationInfo) -> list[Source]:
        """Each source comes out with its preset's settings filled in."""
        table, folder = str(info.field_name), (info.context or {}).get("folder")
        sources = [find_preset(own.preset, folder).fill(own, table) if own.preset else own for own in sources]
        for source in sources:
            check_source(source, contract(table))
        return sources

    @property
    def has_queries(self) -> bool:
        return any(source.query for _, sources in self for source in sources)

    def of(self, table: str) -> list[Source]:
        return list(getattr(self, table))
