"""`format_1/` is a farm.yml and a version as format 1 wrote them, less the large report. Never write it again."""

import shutil
from pathlib import Path

from support import table, uptower
from uptower.farm.settings import load_farm
from uptower.versions import list_versions


def test_a_format_1_version_and_its_settings_open(tmp_path):
    farm = Path(shutil.copytree(Path(__file__).parent / "format_1", tmp_path / "farm"))
    (version,) = list_versions(farm)
    assert load_farm(farm).settings.task_types.inspection == ["Statutory Inspection"]
    assert {name: len(version.table(name)) for name in version.tables} == {
        name: listed["rows"] for name, listed in version.manifest["tables"].items()
    }
    assert table(farm, "failure_rates").set_index("definition")["failures"]["baseline"] == 4

    shutil.copytree(version.path, farm / "outputs" / "v0002")
    assert uptower("diff", farm, "v0001", "2").stdout == "No difference.\n"
    assert uptower("prune", farm, "--keep", "1").stdout == "Deleted: v0001\n"
    assert uptower("versions", farm).stdout.startswith("v0002")
