"""The site's files and queries as observable sources. Their data version is their hashes, so the UI shows what they leave stale."""

import warnings
from collections.abc import Iterator

import dagster as dg

from uptower.errors import DataError
from uptower.quality.inputs import SETTINGS
from uptower.runs.checks import checked_tables
from uptower.runs.fetching import fetch_from_databases
from uptower.runs.inputs import file_digests
from uptower.runs.work import Work
from uptower.support.results import key_of
from uptower_pipeline.defs.automation import is_from_command_line
from uptower_pipeline.defs.names import Names
from uptower_pipeline.defs.resources import at_work

FARM_YML = "farm_yml"


def export_key(work: Work, names: Names, table: str) -> dg.AssetKey:
    """A table with no source depends on the settings alone."""
    return names.key("exports", table if table in checked_tables(work) else FARM_YML)


def data_versions(work: Work, names: Names) -> dict[dg.AssetKey, str]:
    versions = {export_key(work, names, table): _data_version(work, table) for table in checked_tables(work)}
    return versions | {export_key(work, names, SETTINGS): key_of(work.farm.settings)}


def _data_version(work: Work, table: str) -> str:
    """A missing file is for the table's own asset to tell of, so that the others are still read and checked."""
    try:
        return key_of(file_digests(work, table))
    except DataError:
        return "unreadable"


def exports(work: Work, names: Names) -> dg.AssetsDefinition:
    specs = [dg.AssetSpec(export_key(work, names, SETTINGS), description="The farm's settings.", kinds={"yaml"})]
    specs += [
        dg.AssetSpec(
            export_key(work, names, table),
            description=f"The site's `{table}` files. They are only ever read.",
            metadata={"paths": dg.MetadataValue.json([source.path for source in work.farm.settings.sources.of(table)])},
            kinds={"file"},
        )
        for table in checked_tables(work)
    ]

    def observed(context: dg.AssetExecutionContext) -> Iterator[dg.ObserveResult]:
        def versions_now(current: Work) -> dict[dg.AssetKey, str]:
            if not is_from_command_line(context.run):
                fetch_from_databases(current)
            return data_versions(current, names)

        versions = at_work(context, names, versions_now)
        for key in context.selected_asset_keys:
            yield dg.ObserveResult(asset_key=key, data_version=dg.DataVersion(versions.get(key, "no source")))

    with warnings.catch_warnings(action="ignore", category=dg.BetaWarning):
        return dg.multi_observable_source_asset(
            specs=specs,
            name=names.of("exports"),
            group_name=names.of("exports"),
            can_subset=True,
            required_resource_keys={names.resource},
        )(observed)
