import subprocess
import sys
from contextlib import ExitStack

import pandas as pd
import pytest

from support import ROOT, WORKED_FARM, browser_page, free_port, wait_for
from uptower.versions import list_versions


@pytest.mark.slow
@pytest.mark.long
def test_a_cluster_that_loses_a_worker_gives_the_tables_of_one_machine(published, tmp_path):
    import distributed

    farms = [WORKED_FARM, ROOT / "examples" / "separate-tables", tmp_path / "missing"]
    (tmp_path / "fleet.yml").write_text("farms:\n" + "".join(f"  - {farm}\n" for farm in farms))
    address = f"tcp://127.0.0.1:{free_port()}"
    with ExitStack() as running:

        def start(*arguments, **options):
            process = running.enter_context(
                subprocess.Popen([sys.executable, "-m", *arguments], cwd=tmp_path, text=True, **options)
            )
            running.callback(process.kill)
            return process

        quiet = ("--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        start("distributed.cli.dask_scheduler", "--host", address, *quiet)
        workers = [
            start(
                "distributed.cli.dask_worker", address, "--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", *quiet
            )
            for _ in range(2)
        ]
        with distributed.Client(address, timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
        fleet = start("uptower_pipeline", "fleet", "fleet.yml", "--scheduler", address, stderr=subprocess.PIPE)
        wait_for(lambda: list(tmp_path.glob("farms/*/.uptower/warehouse.duckdb")))
        workers[0].kill()
        said = fleet.communicate(timeout=400)[1]
    assert fleet.returncode == 1
    assert "missing: no such file" in said

    (version,), alone = list_versions(tmp_path / "farms" / "worked_farm"), published("worked")
    assert version.tables == alone.tables
    for name in alone.tables:
        pd.testing.assert_frame_equal(version.table(name), alone.table(name), rtol=1e-9, atol=1e-9, obj=name)
    (together,) = list_versions(tmp_path)
    assert list(together.table("fleet_farms")["failures"].fillna(-1)) == [4, 4, -1]
    with browser_page() as (page, problems):
        page.goto(together.report.as_uri())
        page.wait_for_selector("body[data-drawn-at]")
        assert "worked-farm (simulated)" in page.inner_text("#farms")
    assert problems == []
