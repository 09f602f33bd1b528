"""A source while `init` works it out."""

from dataclasses import dataclass, field
from typing import Any

import yaml

from uptower.ingest.grids.files import InputFile
from uptower.onboarding.guess import Guess


@dataclass(eq=False)
class Draft:
    table: str
    settings: dict[str, Any]
    files: list[InputFile]
    guess: Guess
    remarks: dict[int, str] = field(default_factory=dict)
    """Beside its `states`, by position."""
    needs_known_names: bool = False
    """It names its turbines in its headings or sheets."""
    left_out_because: str | None = None
    is_open_question: bool = False
    """It is left out for want of an answer that nobody was there to give."""

    @property
    def path(self) -> str:
        return str(self.settings["path"])

    def update(self, changes: dict[str, Any]) -> None:
        for key, value in changes.items():
            self.settings[key] = self.settings.get(key, {}) | value if isinstance(value, dict) else value
        if self.settings.get("columns", {}).get("turbine"):
            self.settings.get("constants", {}).pop("turbine", None)
            self.settings.pop("turbine_from_filename", None)


def as_yaml(settings: dict[str, Any]) -> str:
    """On one line, with no outer braces."""
    text = yaml.safe_dump(settings, default_flow_style=True, allow_unicode=True, width=10**6, sort_keys=False)
    return " ".join(text.strip()[1:-1].splitlines())
