import os
import subprocess
import sys

import psutil
import pytest

from support import wait_for
from uptower_pipeline.helper import Helper

pytestmark = pytest.mark.skipif(len(psutil.Process().cpu_affinity()) < 2, reason="one core needs no helper")


@pytest.fixture
def helper():
    helper = Helper()
    yield helper
    helper.stop()


def test_results_come_from_another_process_in_any_order(helper):
    where, total = helper.start(os.getpid), helper.start(sum, range(10**5))
    assert total() == 10**5 * (10**5 - 1) // 2
    assert where() != os.getpid()


def test_an_error_is_raised_here_and_later_work_is_still_done(helper):
    failing, later = helper.start(int, "x"), helper.start(os.getpid)
    with pytest.raises(ValueError, match="invalid literal"):
        failing()
    assert later() == os.getpid()


def test_a_busy_helper_ends_with_a_run_that_is_killed():
    code = """
import os, time
from uptower_pipeline.helper import Helper
helper = Helper()
number = helper.start(os.getpid)()
waiting = helper.start(time.sleep, 600)
print(number, flush=True)
waiting()"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as run:
        busy = psutil.Process(int(run.stdout.readline()))
        run.kill()
    assert wait_for(lambda: not busy.is_running() or busy.status() == psutil.STATUS_ZOMBIE, 20)
