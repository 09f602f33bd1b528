"""Renders a report's templates, and packs what the page needs only on demand."""

import base64
import gzip
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from importlib.metadata import version as package_version
from pathlib import Path
from typing import Any

from markupsafe import Markup

from uptower.report import cells
from uptower.report.blocks import Table
from uptower.support.html import render
from uptower.support.results import Record, results_of_the_install


@dataclass
class Canvas:
    """One HTML file. `farm` has its settings, and `turbines` those that have a page in it.

    `packed` has texts such as a period's page or a list's download. The page unpacks one when it is asked for, so that
    a hundred periods cost neither much room nor any time to open.
    """

    farm: Mapping[str, Any]
    turbines: Collection[str] = ()
    packed: list[str] = field(default_factory=list)
    _places: dict[str, int] = field(default_factory=dict)

    @property
    def zone(self) -> str:
        return str(self.farm.get("timezone", "UTC"))

    def pack(self, text: str) -> int:
        """Gives its place. The same text is kept once."""
        if text not in self._places:
            self._places[text] = len(self.packed)
            self.packed.append(base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode())
        return self._places[text]

    def headings(self, table: Table) -> list[cells.Heading]:
        return cells.headings(table, self.zone)

    def rows(self, table: Table) -> list[tuple[cells.Cell, ...]]:
        return cells.rows(table, self.zone, table.most)

    def download(self, table: Table) -> str:
        """The places of its parts."""
        return ",".join(str(self.pack(part)) for part in cells.as_csv(table, self.zone))

    def render(self, template: str, **context: Any) -> str:
        return render("uptower.report", template, canvas=self, farm=self.farm, **context)


def chart_library(cache: Path) -> Markup:
    """Vega, Vega-Lite and Vega-Embed as one script. Bundling takes seconds, so it is kept, in `cache` if nowhere else."""

    def bundle(_: Path) -> Record:
        import vl_convert

        return {"script": vl_convert.javascript_bundle()}  # type: ignore[call-arg]

    with results_of_the_install(cache) as results:
        script = results.find_or_store("chart_library", package_version("vl-convert-python"), bundle).record["script"]
    return Markup(script.replace("</script", "<\\/script").replace("<!--", "<\\!--"))
