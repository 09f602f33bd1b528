"""What every section with a sampled model shows of its convergence."""

from typing import Any

import pandas as pd

from uptower.report.blocks import Fold, Table, Text, number, whole
from uptower.versions import Version

UNCONVERGED = "did not converge, even when sampled more carefully. Do not act on its numbers."


def fits(version: Version, analysis: str) -> list[dict[str, Any]]:
    steps = version.manifest["analyses"].get(analysis, {}).get("steps", {})
    return [{"name": name, **fit} for step in steps.values() for name, fit in step.get("samplers", {}).items()]


def convergence_warning(version: Version, analysis: str) -> Text | None:
    names = [f"`{fit['name']}`" for fit in fits(version, analysis) if not fit["is_converged"]]
    return Text(f"In `{analysis}`, the fit {', '.join(names)} {UNCONVERGED}", is_warning=True) if names else None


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
