import io
import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile

import pytest

from support import ROOT, copy_worked_farm, edit, owners_figures, table, uptower, uptower_process
from uptower.versions import list_versions

RELEASES = ["ae7af05", "b3c447f"]


@pytest.mark.slow
@pytest.mark.long
def test_wheel_runs_the_worked_farm_away_from_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "uv", "build", "--quiet", "--wheel", "-o", tmp_path, ROOT], check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    # Without `site`, the editable install's link to the checkout is not followed.
    paths = os.pathsep.join([str(tmp_path / "site"), sysconfig.get_path("purelib")])
    farm = copy_worked_farm(tmp_path / "farm")
    command = (sys.executable, "-S", "-m", "uptower_pipeline")
    uptower_process("run", farm, command=command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": paths})
    assert len(table(farm, "downtime_catalogue")) == 10

    # A second install, in another place, runs on in that work folder once the first is gone.
    shutil.rmtree(tmp_path / "site")
    edit(farm / "work_orders.csv", "Replace aviation light", "Replace anemometer")
    shutil.rmtree(farm / ".uptower" / "results")
    (farm / ".uptower" / "warehouse.duckdb").unlink()
    assert "Published v0002" in uptower("run", farm).stderr


@pytest.mark.slow
@pytest.mark.long
@pytest.mark.parametrize("release", RELEASES)
def test_a_work_folder_left_by_a_release_runs_on(tmp_path, release):
    archive = subprocess.run(["git", "archive", "--format=zip", release], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"this checkout's history lacks {release}")
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(old := tmp_path / "old")
    farm = copy_worked_farm(tmp_path / "farm")
    uptower_process(
        "run", farm, env=os.environ | {"PYTHONPATH": os.pathsep.join([str(old / "src"), str(old / "orchestration")])}
    )
    assert "Published v0002" in uptower("run", farm).stderr
    first, second = (version.table("downtime_catalogue")["duration_h"] for version in list_versions(farm))
    assert list(first) == list(second)
    figures = [owners_figures(farm, "2023-10", tmp_path / f"{name}.html", "--version", name)[0] for name in "12"]
    lines = ["Production (MWh)", "Downtime (h)", "Lost in stops (MWh)", "Technical availability (%)"]
    assert list(figures[0][lines]) == pytest.approx(list(figures[1][lines]))
