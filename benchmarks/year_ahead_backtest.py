"""Forecasts each calendar year of a real farm from its start, for the farm and for each turbine.

Usage: python benchmarks/year_ahead_backtest.py KELMARSH_FOLDER

A turbine is forecast from its own weeks, as a farm of one. "Last year" is given the same relative spread.
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from markdown_tables import print_table
from uptower.analyses.year_ahead import read_basis
from uptower.strategy.years import Record, Trial, ranked_score, trial
from warehouse import build


def total(record: Record) -> Record:
    return Record(record.amounts.sum(axis=1).to_frame("all"), record.observed_h)


def trials(record: Record) -> Iterator[Trial]:
    for year in record.amounts.index.year.unique():
        origin = pd.Timestamp(year, 1, 1)
        if record.year_before(origin + pd.Timedelta(weeks=52)).weeks >= 50 and (
            found := trial(record, origin, np.random.default_rng(year))
        ):
            yield found


def row(name: str, cases: list[Trial]) -> list[str]:
    holds = [
        case.draws["all"].quantile(0.05) <= case.truth["all"] <= case.draws["all"].quantile(0.95) for case in cases
    ]
    scores = np.array(
        [
            [ranked_score(draws["all"].to_numpy(), case.truth["all"]) for draws in (case.draws, case.plain)]
            for case in cases
        ]
    )
    gains = scores[:, 1] - scores[:, 0]
    error = gains.std(ddof=1) / np.sqrt(len(gains))
    return [
        name,
        f"{sum(holds)} of {len(cases)}",
        *(f"{score:.1f}" for score in scores.mean(axis=0)),
        f"{gains.mean():.1f} ± {error:.1f}",
    ]


def main(folder: Path) -> None:
    with TemporaryDirectory() as workdir:
        inputs = build(folder, Path(workdir))
        basis = read_basis(inputs)
        forced = inputs.frame(
            "select turbine, date_trunc('week', started_at)::timestamp as week, forced_outage_h from downtime_catalogue"
        )
        inputs.connection.close()
    past, turbines, rows = basis.past, list(basis.turbines["turbine"]), []
    measures = {
        "Fault episodes": ("failures", past.items),
        "Forced-outage hours": ("down_h", forced.rename(columns={"forced_outage_h": "down_h"}).assign(subject="all")),
    }
    for name, (measure, items) in measures.items():
        rows.append(row(f"{name}, the farm", list(trials(total(past.record(measure, items))))))
        own = [total(past.record(measure, items[items["turbine"] == turbine])) for turbine in turbines]
        cases = [case for record in own for case in trials(Record(record.amounts, record.observed_h / len(turbines)))]
        rows.append(row(f"{name}, each turbine", cases))
    print_table(
        ["Next year's", "Intervals that hold", "Score", "Last year's", "The gain, with its standard error"], rows
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
