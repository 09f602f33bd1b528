"""uptower as Dagster definitions, and its command line. This is the only code that knows Dagster and dbt."""

from collections.abc import Sequence
from os import PathLike
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import dagster as dg

    from uptower.farm import Farm

__all__ = ["build_definitions"]


def build_definitions(
    farm: "str | PathLike[str] | Farm",
    workdir: str | PathLike[str] | None = None,
    *,
    key_prefix: str | Sequence[str] | None = None,
) -> "dg.Definitions":
    """One farm's assets, checks, jobs, schedules and sensors, to load alone or to merge into a deployment.

    `farm` is a `farm.yml` or its folder, which each step reads anew, or a `Farm`, whose settings then stay as they are.
    `workdir` is where uptower writes, by default the farm's folder. `key_prefix` goes before every key and name, so that
    several farms can stand side by side.
    """
    from uptower_pipeline.definitions import farm_pipeline  # Dagster takes seconds to load
    from uptower_pipeline.defs.names import Names
    from uptower_pipeline.defs.resources import FarmResource

    return farm_pipeline(FarmResource.of(farm, workdir), Names.under(key_prefix)).definitions
