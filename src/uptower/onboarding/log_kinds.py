"""The kinds of row in a log, and what SCADA shows during each."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from uptower.onboarding.draft import Draft
from uptower.onboarding.readings import states_seen
from uptower.onboarding.trial import Trial

NUMBER = r"[-+]?\d[\d.,]*"
"""It stands for any reading inside a text."""
MOST_ROWS_TRIED, HOURS_WATCHED = 200, 3
SHIFTS_H = (0, -1, 1, -2, 2, -3, 3)
"""The two clocks may differ by a zone. Another shift must show this many times the stops, to be taken:"""
LEAST_GAIN = 1.2


@dataclass
class Kind:
    """The rows of one code or, with none, of one text but for its numbers, which are `#` in its `key`."""

    key: str
    text: str
    rows: int
    marked_stop: bool | None
    """What the log itself says of them all."""
    is_unmarked: bool
    has_ends: bool
    seen_after: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    """By the kind of the row before: in how many rows SCADA shows it running, standing or calm."""

    @property
    def seen(self) -> Counter[str]:
        return sum(self.seen_after.values(), Counter())


def kinds_of(trial: Trial, draft: Draft, *, by_code: bool) -> list[Kind]:
    """The commonest first. A row with no end is watched until the next."""
    key = "code" if by_code else f"regexp_replace(regexp_replace(message, '{NUMBER}', '#', 'g'), ' +', ' ', 'g')"
    log = f"""(
        select *, {key} as kind, lag({key}) over in_order as kind_before, coalesce(ended_at, lead(started_at) over in_order) as until
        from {trial.rows(draft)} window in_order as (partition by turbine, shard_id order by started_at, line))"""
    found = trial.fetch(f"""
        select kind, coalesce(mode(message), ''), count(*), if(min(is_stop) = max(is_stop), min(is_stop), null),
            count(is_stop) = 0, 2 * count(ended_at) >= count(*)
        from {log} where kind is not null group by kind order by count(*) desc, kind""")
    kinds = {row[0]: Kind(*row) for row in found}
    if trial.of("scada") and any(kind.is_unmarked for kind in kinds.values()):
        for kind, before, seen, rows in _seen_in_scada(trial, log):
            kinds[kind].seen_after[before][seen] += rows
    return list(kinds.values())


def _seen_in_scada(trial: Trial, log: str) -> list[tuple[str, str, str, int]]:
    found = trial.fetch(f"""
        with tried as (
            select turbine, kind, kind_before, line, shift_h, started_at + to_hours(shift_h) as from_at,
                least(until, started_at + to_hours({HOURS_WATCHED})) + to_hours(shift_h) as to_at
            from (
                from {log} where kind is not null and until > started_at
                qualify row_number() over (partition by kind order by hash(turbine, started_at)) <= {MOST_ROWS_TRIED}
            ), unnest({list(SHIFTS_H)}) as shifts(shift_h)
        ),
        hours as (select *, unnest(generate_series(date_trunc('hour', from_at), to_at, to_hours(1))) as hour_at from tried),
        near as (
            select scada.* from {trial.rows(*trial.of("scada"))} as scada
            semi join hours on scada.turbine = hours.turbine and date_trunc('hour', time) = hour_at
        ),
        judged as (
            select shift_h, kind, kind_before,
                case when count_if(seen = 'running') > count(*) / 2 then 'running'
                    when count_if(seen = 'standing') > 0 then 'standing' else 'calm' end as seen
            from hours join {states_seen("near")} as scada on scada.turbine = hours.turbine
                and date_trunc('hour', time) = hour_at and time >= from_at and until <= to_at
            group by shift_h, kind, kind_before, hours.turbine, line, from_at
        )
        select shift_h, kind, kind_before, seen, count(*) from judged group by all""")
    stops = Counter[int]()
    for shift_h, *_, seen, rows in found:
        stops[shift_h] += rows * (seen == "standing") * (1 if shift_h else LEAST_GAIN)
    best = max(SHIFTS_H, key=lambda shift_h: stops[shift_h])
    return [row[1:] for row in found if row[0] == best]
