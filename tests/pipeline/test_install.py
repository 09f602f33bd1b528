import os
import subprocess
import sys
import sysconfig
import zipfile

import pytest

from support import ROOT, copy_worked_farm, table, uptower


@pytest.mark.slow
@pytest.mark.long
def test_wheel_runs_the_worked_farm_away_from_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "uv", "build", "--quiet", "--wheel", "-o", tmp_path, ROOT], check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    # Without `site`, the editable install's link to the checkout is not followed.
    paths = os.pathsep.join([str(tmp_path / "site"), sysconfig.get_path("purelib")])
    farm = copy_worked_farm(tmp_path / "farm")
    command = (sys.executable, "-S", "-m", "uptower_pipeline")
    uptower("run", farm, command=command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": paths})
    assert len(table(farm, "downtime_catalogue")) == 10
