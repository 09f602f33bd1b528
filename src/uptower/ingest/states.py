"""Gives a log's rows the ends that other rows imply."""


def with_state_ends(rows: str, sources: list[int]) -> str:
    """A state lasts until its turbine's next in the same file, since files that overlap may be separate sequences.

    A file's last state lasts as long as in a file that repeats it. Else it lasts until the next file begins: of those
    whose names differ only in digits, if there is one.
    Where restart rows are named, only they and the stops are states, and any other row takes no time.
    """
    return f"""
        with entries as (
            select *, source_no in {sources} and fault is null
                and (is_restart is null or is_restart or is_stop is not false) as is_state
            from ({rows})
        ),
        files as (
            select source_no, turbine, file_no, min(started_at) as first_at, max(started_at) as last_at,
                regexp_replace(any_value(file), '[0-9]+', '', 'g') as series
            from entries join (select file_no, file from raw.events_files) using (file_no)
            where is_state group by source_no, turbine, file_no
        ),
        followed as (
            select earlier.file_no, earlier.turbine,
                arg_min(later.first_at, (later.series <> earlier.series, later.first_at)) as next_file_at
            from files as earlier
            join files as later on earlier.source_no = later.source_no and earlier.turbine = later.turbine
                and later.first_at >= earlier.last_at and (later.first_at, later.file_no) > (earlier.first_at, earlier.file_no)
            group by all
        )
        select stepped.* exclude (is_state, next_at) replace (
            case
                when is_state then coalesce(
                    next_at, min(next_at) over (partition by source_no, turbine, started_at, code, message), next_file_at)
                when source_no not in {sources} then ended_at
            end as ended_at)
        from (
            select *, if(is_state, lead(started_at) over (partition by file_no, turbine, is_state order by started_at, line), null)
                as next_at
            from entries
        ) as stepped
        left join followed using (file_no, turbine)"""


def with_cleared_ends(rows: str) -> str:
    """In a journal, an alarm lasts until the next row that clears it. That row is itself no stop."""
    return f"""
        select * replace (
            if(is_cleared, false, is_stop) as is_stop,
            if(not is_cleared, min(if(is_cleared and fault is null, started_at, null)) over later, ended_at) as ended_at)
        from ({rows})
        window later as (
            partition by source_no, turbine, coalesce(code, message) order by started_at, file_no, line
            rows between current row and unbounded following)"""
