"""Judges the rows that only the whole table can: duplicates, conflicts, and stops outside their log's period."""

from uptower.farm.contracts import InputContract
from uptower.ingest.rows.picking import NOT_PICKED
from uptower.ingest.scada_blocks import BLOCK, CONTESTED_BLOCKS
from uptower.ingest.signal_join import JOINED
from uptower.support.conventions import NO_MEASUREMENTS
from uptower.support.sql import Connection, identifier

# Rows set aside for these reasons are no sign of a misread file.
HARMLESS_FAULTS = ("superseded", "outside_period", "not_data", "repeated_hour", NOT_PICKED, JOINED, *NO_MEASUREMENTS)
IS_KEPT = f"coalesce(fault, '{JOINED}') = '{JOINED}'"
IS_STOP = "coalesce(is_stop, coalesce(iec_category, '') not in ('generating', 'information_unavailable'))"


def judge_rows(connection: Connection, contract: InputContract) -> None:
    """From the view `raw.<table>_typed` to the table `raw.<table>_verdicts`, which has only the rows that lose."""
    if contract.name == "scada":
        connection.execute(f"create or replace table raw.scada_contested_blocks as {CONTESTED_BLOCKS}")
    connection.execute(f"create or replace table raw.{contract.name}_verdicts as {_repeats(contract)}")
    if contract.is_continuous:
        connection.execute(f"insert into raw.{contract.name}_verdicts {_strays(connection, contract)}")
    if contract.name == "events":
        connection.execute(f"insert into raw.events_verdicts {_OUTSIDE_PERIOD}")


def _repeats(contract: InputContract) -> str:
    """Of rows that share a key the fullest stands, and of equally full ones the last."""
    good = f"(select * from raw.{contract.name}_typed where fault is null)"
    scope = ["source_no"] if contract.on_conflict == "keep_all" else []
    key = ", ".join(map(identifier, [*scope, *contract.key]))
    values = ", ".join(map(identifier, [*scope, *contract.columns]))
    filled = " + ".join(f"({identifier(name)} is not null)::integer" for name in contract.columns)
    loses = {
        "last_row": "(file_no, line) <> (winner.file_no, winner.line)",
        "last_file": f"file_no <> winner.file_no and {identifier(contract.key[0])} is not null",
        "keep_all": "false",
    }[contract.on_conflict]
    same_period = ", ".join([key, "file_no", *contract.period])
    if contract.period:
        loses += " or repeats_its_period"
    return f"""
        with contested as ({_contested(contract, good, key)}),
        ranked as (
            select *,
                row_number() over (partition by {values} order by file_no desc, line desc) > 1 as is_duplicate,
                row_number() over (partition by {same_period} order by {filled} desc, line desc) > 1 as repeats_its_period,
                first_value({{'file_no': file_no, 'line': line}})
                    over (partition by {key} order by {filled} desc, file_no desc, line desc) as winner
            from contested
        )
        select ranked.file_no, line,
            case when is_duplicate then 'duplicate' else 'superseded' end as fault,
            'has the same {", ".join(contract.key)} as ' || files.file || ' line ' || winner.line
                || ' but other values; that row stands' as fault_reason
        from (select * from ranked where is_duplicate or ({loses})) as ranked
        join raw.{contract.name}_files as files on files.file_no = winner.file_no"""


def _contested(contract: InputContract, good: str, key: str) -> str:
    """At least the rows that share their key."""
    if contract.name == "scada":
        same, shared = f"a.turbine = b.turbine and {BLOCK} = b.block", "from raw.scada_contested_blocks"
    else:
        same = " and ".join(f"a.{name} is not distinct from b.{name}" for name in key.split(", "))
        shared = f"select {key} from {good} group by all having count(*) > 1"
    return f"select a.* from {good} as a semi join ({shared}) as b on {same}"


def _strays(connection: Connection, contract: InputContract) -> str:
    """A handful of times that lie over two years from all others would stretch the farm's history to meet them."""
    times, typed = contract.of_type("time"), f"raw.{contract.name}_typed"
    days = " union all ".join(
        f"select {name}::date as day, count(*) as rows from {typed} where fault is null group by all" for name in times
    )
    if contract.name == "scada":
        days = "select first_at::date as day, sum(readings) as rows from raw.scada_typed_blocks group by all"
    spans = connection.execute(f"""
        select min(day), max(day) from (
            select *, count_if(gap > 730) over (order by day) as island
            from (select *, day - lag(day) over (order by day) as gap from ({days}) where day is not null))
        group by coalesce(island, 0)
        qualify sum(rows) <= greatest(4, 0.0001 * sum(sum(rows)) over ()) and sum(rows) < 0.2 * sum(sum(rows)) over ()""").fetchall()
    is_stray = (
        " or ".join(f"{name}::date between '{first}' and '{last}'" for name in times for first, last in spans)
        or "false"
    )
    return f"""
        select file_no, line, 'unreadable', 'its time is over two years from all the others'
        from {typed} anti join raw.{contract.name}_verdicts using (file_no, line) where fault is null and ({is_stray})"""


_OUTSIDE_PERIOD = f"""
    select file_no, line, 'outside_period', 'a stop outside the period that the log covers'
    from (select * from raw.events_typed where fault is null) as typed
    anti join raw.events_verdicts using (file_no, line)
    join raw.events_files as files using (file_no)
    where {IS_STOP} and (started_at >= period_end or ended_at <= period_start)"""
