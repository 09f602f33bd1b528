import random
import shutil

import pandas as pd
import pytest

from support import WORKED_FARM, edit, ingest, rows, uptower, write_farm
from uptower.farm.settings import load_farm
from uptower.ingest.table import ingest_table
from uptower.versions import list_versions


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.slow
def test_after_late_corrected_and_deleted_files_the_kept_parts_equal_a_full_read(tmp_path, seed):
    chance, scada = random.Random(seed), pd.read_csv(WORKED_FARM / "scada.csv")[:300]
    farm = write_farm(tmp_path / "farm", {"scada": {"path": "part_*.csv"}})
    scada[:50].to_csv(farm / "part_0.csv", index=False)
    kept = ingest(farm, "scada")
    for step in range(6):
        file, start = farm / f"part_{chance.randint(1, 3)}.csv", chance.randrange(250)
        if is_deleted := file.exists() and chance.random() < 0.4:
            file.unlink()
        else:
            scada[start : start + 50].assign(power_kw=step).to_csv(file, index=False)
        assert ingest_table(kept, load_farm(farm), "scada", farm / "store") == (not is_deleted)
        fresh = ingest(farm, "scada", store=tmp_path / str(step))
        for name in ("scada_rows", "scada_files"):
            assert rows(kept, f"from raw.{name} order by all") == rows(fresh, f"from raw.{name} order by all")


@pytest.mark.slow
@pytest.mark.long
def test_an_incremental_run_equals_a_full_rebuild_and_refits_only_what_changed(farm):
    edit(farm / "farm.yml", "path: scada.csv", "path: scada*.csv")
    edit(farm / "farm.yml", "task_types:", "price_per_mwh: 77\ntask_types:")
    (farm / "scada_corrected.csv").write_text((farm / "scada.csv").read_text()[:40_000].rpartition("\n")[0] + "\n")
    edit(farm / "work_orders.csv", "Replace aviation light", "Replace anemometer")
    said = uptower("run", farm).stderr
    assert "Hazard model: unchanged" in said
    incremental = list_versions(farm)[-1]
    shutil.rmtree(farm / ".uptower" / "ingested")
    shutil.rmtree(farm / ".uptower" / "steps")
    incremental = type(incremental)(incremental.path.rename(farm / "incremental"))
    uptower("run", farm)
    assert list_versions(farm)[-1].manifest["tables"] == incremental.manifest["tables"]
    assert list(incremental.table("work_without_downtime")["assembly"]) == ["meteorological_station"]
