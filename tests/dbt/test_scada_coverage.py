"""Coverage is found from summaries of blocks. Here it is found again from each reading and the next."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from support import rows, write_farm


def stamps(chance, interval_s):
    """Seconds, with long even runs, lone holes, gaps of days, a clock that slips, and readings out of step."""
    steps = [1, 2, 30, 500, 1.05, 0.5]
    return np.cumsum(np.round(interval_s * chance.choice(steps, 4000, p=[0.98, 0.006, 0.004, 0.002, 0.004, 0.004])))


def spans(seconds, interval_s):
    """Data faster than ten minutes may drop out for five."""
    longest_step = max(1.1 * interval_s, interval_s + 300 * (interval_s < 600))
    gaps = [(before, after) for before, after in pairwise(seconds) if after - before > longest_step]
    starts, lasts = [seconds[0], *(after for _, after in gaps)], [*(before for before, _ in gaps), seconds[-1]]
    return [(start, last + interval_s) for start, last in zip(starts, lasts, strict=True)]


@pytest.mark.slow
def test_coverage_is_the_readings_with_no_gap_between(build, tmp_path):
    chance, origin, expected = np.random.default_rng(1), 1_672_531_200, []
    farm = write_farm(tmp_path, {"scada": {"path": "scada_*.csv"}})
    for turbine, interval_s in (("A01", 600), ("A02", 60), ("A03", 3600)):
        seconds = origin + stamps(chance, interval_s)
        power = np.where(chance.random(len(seconds)) < 0.01, np.nan, chance.choice([0, 900], len(seconds)))
        scada = pd.DataFrame({"turbine": turbine, "time": pd.to_datetime(seconds, unit="s"), "power_kw": power})
        # Two files that overlap, the second in no order.
        scada[:2500].to_csv(farm / f"scada_{turbine}_1.csv", index=False)
        scada[2400:].sample(frac=1, random_state=1).to_csv(farm / f"scada_{turbine}_2.csv", index=False)
        expected += [(turbine, *span) for span in spans(seconds[np.isfinite(power)], interval_s)]
    warehouse = build(farm, "int_scada_coverage")
    found = rows(warehouse, "select turbine, epoch(started_at), epoch(ended_at) from int_scada_coverage order by all")
    assert found == expected
    assert rows(warehouse, "select sum(rows_duplicate), sum(rows_kept) from raw.scada_files") == [(300, 12_000)]
