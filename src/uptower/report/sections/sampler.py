"""What every section with a sampled model shows of its convergence."""

from typing import Any

import pandas as pd

from uptower.analyses.step import UNCONVERGED
from uptower.report.blocks import Fold, Table, Text, number, whole
from uptower.versions import Version


def _steps(version: Version, analysis: str) -> list[dict[str, Any]]:
    return list(version.manifest["analyses"].get(analysis, {}).get("steps", {}).values())


def fits(version: Version, analysis: str) -> list[dict[str, Any]]:
    return [
        {"name": name, **fit} for step in _steps(version, analysis) for name, fit in step.get("samplers", {}).items()
    ]


def convergence_warning(version: Version, analysis: str) -> Text | None:
    cautions = [caution for step in _steps(version, analysis) for caution in step.get("cautions", ())]
    unconverged = [caution for caution in cautions if caution.endswith(UNCONVERGED)]
    return Text(" ".join(unconverged), is_warning=True) if unconverged else None


def diagnostics_fold(version: Version, analysis: str) -> Fold | None:
    table = Table(
        "Fits",
        pd.DataFrame(fits(version, analysis)),
        {
            "name": ("Fit", str),
            "r_hat": ("Largest R-hat", lambda value: number(value, 3)),
            "bulk_ess": ("Least bulk ESS", whole),
            "divergences": ("Divergences", whole),
            "draws": ("Draws", whole),
            "attempts": ("Attempts", whole),
        },
        "A fit has converged with R-hat at most 1.01, bulk ESS at least 400 and no divergences.",
    )
    return Fold("Sampler diagnostics", [table]) if len(table.frame) else None
