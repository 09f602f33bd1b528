import pytest

from support import copy_worked_farm, edit, uptower
from uptower.farm.settings import load_farm
from uptower.onboarding.check import check_farm
from uptower.support.workdir import Workdir

pytestmark = pytest.mark.slow


def test_check_says_how_each_file_was_read_and_publishes_nothing(tmp_path):
    farm = copy_worked_farm(tmp_path / "farm")
    said = uptower("check", farm).stdout
    assert "scada.csv: 6,012 rows, 6,012 kept" in said
    assert "times with no offset are in Europe/London" in said
    assert not (farm / "outputs").exists()


def test_a_check_that_would_block_a_run_says_so(tmp_path):
    farm = copy_worked_farm(tmp_path / "farm")
    edit(farm / "scada.csv", "A02,", "B7,")
    checked = check_farm(load_farm(farm), Workdir(farm))
    assert checked.is_blocked
    assert 'unknown turbine "B7"' in checked.text
