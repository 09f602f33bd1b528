"""A report to send on: one page to print, and a workbook with the same figures."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from uptower.errors import DataError
from uptower.report.blocks import Figure, Section
from uptower.report.canvas import Canvas, chart_library
from uptower.report.workbook import write_workbook
from uptower.versions import Version


@dataclass(frozen=True)
class Document:
    """`kind` says what it is, and `subject` what it is of."""

    version: Version
    kind: str
    subject: str
    cautions: Sequence[str]
    figures: Sequence[Figure]
    sections: Sequence[Section]

    def write(self, target: Path, cache: Path) -> list[Path]:
        """Gives the page's path and the workbook's."""
        settings, files = self.version.manifest["settings"], files_of(target)
        title = f"{settings['name']}{' (simulated data)' * settings['simulated']}, {self.subject}"
        try:
            for folder in (cache, target.parent):
                folder.mkdir(parents=True, exist_ok=True)
            parts = {"cautions": self.cautions, "figures": self.figures, "sections": self.sections}
            page = Canvas(settings).render(
                "letter.html", document=self, manifest=self.version.manifest, vega=chart_library(cache), **parts
            )
            write_workbook(files[1], [title, *self.cautions], self.sections, settings["timezone"])
            files[0].write_text(page, encoding="utf-8")
        except OSError as error:
            raise DataError(
                f"{target}: cannot be written ({error.strerror}). Close it, or choose another place."
            ) from None
        return files


def files_of(target: Path) -> list[Path]:
    return [target.with_suffix(".html"), target.with_suffix(".xlsx")]
