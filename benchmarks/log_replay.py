"""Makes the log's jobs on each Monday of a farm's record, from what was known by then, and sees what followed.

Usage: python benchmarks/log_replay.py KELMARSH_FOLDER

A code is unlisted on a turbine if the farm has had it by then, as a fault or a lasting warning, and it is no job there.
"""

import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from markdown_tables import print_table
from uptower.analyses.job_findings import log_of
from uptower.analyses.step import Outcome
from uptower.analyses.work_list import prices_of
from uptower.planning.findings.log import MONTH, Log, code_subject
from uptower.planning.findings.stops import ROUTINE, from_stops
from uptower.planning.jobs import Finding, records
from warehouse import build

HOUR = pd.Timedelta(hours=1)


def findings_on(now: pd.Timestamp, log: Log, stops: pd.DataFrame) -> list[Finding]:
    warnings, trips = (rows[rows["started_at"] < now] for rows in (log.warnings, log.trips))
    then = replace(
        log,
        warnings=warnings.assign(is_standing=warnings["ended_at"] >= now),
        trips=trips.assign(duration_h=trips["duration_h"].clip(upper=(now - trips["started_at"]) / HOUR)),
        now=now,
    )
    scheduled = stops[(stops["since"] < now) & (stops["ended_at"] > now) & stops["iec_category"].isin(ROUTINE)]
    return [
        *then.findings(),
        *from_stops(scheduled.assign(known_until=now), stops[stops["ended_at"] <= now], now, log.prices),
    ]


def subjects(rows: pd.DataFrame) -> set[tuple[str, str]]:
    return {(row.turbine, code_subject(row.code, row.message)) for row in records(rows)}


def main(folder: Path) -> None:
    with TemporaryDirectory() as workdir:
        inputs = build(folder, Path(workdir))
        turbines = inputs.frame("select * from turbines")
        log = log_of(inputs, prices_of(inputs, turbines, Outcome()))
        stops = inputs.local_frame(
            "select turbine, started_at as since, ended_at, duration_h, code, message as wording, iec_category, assembly, "
            "null as maintenance_type, null as work_order from downtime_catalogue",
            "since",
            "ended_at",
        )
        inputs.connection.close()
    weeks, cases = [], []
    for now in pd.date_range(stops["since"].min().normalize() + MONTH, log.now, freq="W-MON"):
        found, trips = findings_on(now, log, stops), log.trips
        weeks.append(pd.Series([one.source for one in found], dtype=object).value_counts())
        if now + MONTH <= log.now:
            listed = {(one.turbine, one.subject): one.source for one in found}
            known = {code for rows in (trips, log.warnings) for _, code in subjects(rows[rows["started_at"] < now])}
            lately, next_month = (
                subjects(trips[trips["started_at"].between(first, first + MONTH)]) for first in (now - MONTH, now)
            )
            for pair in ((turbine, code) for turbine in turbines["turbine"] for code in known):
                cases.append(
                    (
                        listed.get(pair, "unlisted, but tripped lately" if pair in lately else "unlisted"),
                        pair in next_month,
                    )
                )
    counts = pd.DataFrame(weeks).fillna(0)
    jobs = counts.sum(axis=1)
    print(
        f"{len(jobs)} weeks. Jobs in a week: median {jobs.median():.0f}, mean {jobs.mean():.2f}, most {jobs.max():.0f}."
    )
    print("Mean by source:", counts.mean().round(2).to_dict())
    followed = pd.DataFrame(cases, columns=["kind", "stopped"]).groupby("kind")["stopped"].agg(["size", "mean"])
    print_table(
        ["A code on a turbine", "Weeks", "Stopped it in 30 days"],
        [[kind, f"{size:,}", f"{share:.1%}"] for kind, size, share in followed.itertuples()],
    )
    print(*(f"{one.job}: {one.reason}" for one in found), sep="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute())
