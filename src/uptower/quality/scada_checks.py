"""The checks that only SCADA has. They read its blocks, not its rows."""

from collections.abc import Iterator

from uptower.farm.contracts import InputContract
from uptower.farm.settings import FarmSettings
from uptower.ingest.scada_blocks import BLOCK_S
from uptower.quality.check import Check
from uptower.quality.clock_offset import MAX_DISAGREEMENT
from uptower.support.conventions import NO_MEASUREMENTS
from uptower.support.sql import identifier, literal

MOST_UNREADY_SHARE = 0.5
"""Power and little readiness share only the interval in which a stop begins or ends."""
MOST_MARKED_SHARE = 0.9
"""Of a file's rows. A value that more of them have is no marker."""
_IN_WATTS = f"""
    select 1, format('{{}}: power reaches {{:,.0f}} times the rating, so it is probably in W', file,
        max(power_kw_refused / rated_power_kw))
    from (select file_no, turbine, power_kw_refused from raw.scada_typed where power_kw_refused is not null)
    join raw.turbine_ratings using (turbine) join (select file_no, file, rows_read from raw.scada_files) using (file_no)
    where power_kw_refused / rated_power_kw between 10 and 1500
    group by file_no, file, rows_read
    having count(*) > if(count(distinct power_kw_refused) > 2, 0.3, {MOST_MARKED_SHARE}) * greatest(rows_read, 30)"""


def scada_checks(contract: InputContract, settings: FarmSettings) -> Iterator[Check]:
    yield Check(
        "has_ratings",
        "Each turbine with power readings has a rated power",
        """select 1 as value, turbine || ': has power readings, but no rated power' as finding from raw.turbines
            semi join (from raw.scada_typed_blocks where count_power_kw > 0) using (turbine) where rated_power_kw is null""",
        "Give its `rated_power_kw` in the list of turbines, as a number from 20 to 50000.",
        is_blocking=True,
    )
    yield Check(
        "power_in_kw",
        "Power is of the size of the rated power",
        """select 1 as value,
                format('{}: power never passes {:g} kW, so it is probably in MW', min(file), max(most_power_kw))
                    as finding
            from raw.scada_typed_blocks join raw.scada_files using (file_no)
            join raw.turbine_ratings as turbines on turbines.turbine = scada_typed_blocks.turbine
            group by scada_files.source_no
            having max(most_power_kw / rated_power_kw) < 0.0016 and sum(producing) > 0.3 * sum(count_power_kw)
            union all """
        + _IN_WATTS,
        "Give its unit in this source in farm.yml, as in `units: {power_kw: MW}` or `units: {power_kw: W}`.",
        is_blocking=True,
    )
    yield Check(
        "ready_while_producing",
        "A turbine that produces is ready",
        """select sum(producing_unready) / greatest(sum(producing), 30) as value,
                format('{}: {:,} of {:,} readings with power are ready for under half their interval', min(file),
                    sum(producing_unready), sum(producing)) as finding
            from raw.scada_typed_blocks join raw.scada_files using (file_no) group by scada_files.source_no""",
        "Check the column that is read as `ready_s` or `stopped_s`, and give its unit, as in `units: {ready_s: percent}`.",
        MOST_UNREADY_SHARE,
        is_blocking=True,
    )
    yield Check(
        "complete_months",
        f"Each turbine has {settings.quality.min_completeness:.0%} of each month's readings",
        _completeness(settings.timezone),
        "A gap counts as neither up nor down. Export the missing time if it exists.",
        1 - settings.quality.min_completeness,
    )
    yield Check(
        "only_measurements",
        "Every reading is a measurement",
        f"""select hours as value,
                format('{{}}: {{:,}} row(s) from {{}} UTC are no measurement. In {{}}, line {{}}, {{}}', turbine, readings,
                    strftime(started_at, '%Y-%m-%d %H:%M'), file, line, reason) as finding
            from raw.scada_gaps where kind in {NO_MEASUREMENTS}""",
        "These rows are a gap: they make no energy and no stop. `rejected_rows` lists them.",
    )
    yield Check(
        "live_sensors",
        "No sensor is frozen",
        _frozen(contract),
        "Check the sensor and its logger. These readings are still used.",
    )
    if settings.has_source["events"]:
        yield Check(
            "agrees_with_log",
            "SCADA shows no production during logged stops",
            "select share as value, concat_ws('. ', finding, cure) as finding from raw.clock_offsets",
            "Lost energy is wrong while the clocks differ. Where no offset fits, check that the log's rows are all "
            "stops (`is_stop`, `stop_codes`).",
            MAX_DISAGREEMENT,
        )


def _completeness(zone: str) -> str:
    """Within each turbine's own first and last reading. A turbine with none at all is a finding too.

    A month begins with its first whole block.
    """

    def block_at(local: str) -> str:
        return f"ceil(epoch(timezone({literal(zone)}, {local})) / {BLOCK_S})::integer"

    return f"""
        with blocks as not materialized (select * from raw.scada_blocks where told > 0),
        spans as (
            select turbine, epoch(min(first_told_at)) as first_s, max(epoch(last_told_at) + interval_s) as last_s
            from blocks group by all
        ),
        edges as (
            select month, {block_at("month")} as first_block, {block_at("month + to_months(1)")} as next_block
            from (
                select unnest(generate_series(
                    date_trunc('month', make_timestamp(1000000 * min(first_s)::bigint)) - to_months(1),
                    make_timestamp(1000000 * max(last_s)::bigint) + to_months(1), to_months(1))) as month
                from spans)
        ),
        present as (
            select turbine, month, sum(told::bigint * interval_s) as seconds
            from blocks join (select month, unnest(range(first_block, next_block))::integer as block from edges)
                using (block)
            group by all
        ),
        shares as (
            select spans.turbine, edges.month, least(last_s, next_block::bigint * {BLOCK_S})
                    - greatest(first_s, first_block::bigint * {BLOCK_S}) as due_s,
                coalesce(seconds, 0) / due_s as share
            from spans join edges on first_block * {BLOCK_S}::bigint < last_s and next_block * {BLOCK_S}::bigint > first_s
            left join present on present.turbine = spans.turbine and present.month = edges.month
        )
        select 1 - share as value,
            format('{{}}, {{}}: {{:.0f}}% of the readings are there', turbine, strftime(month, '%B %Y'), 100 * share)
                as finding
        from shares where due_s > {BLOCK_S}
        union all
        select 1, turbine || ': no SCADA at all' from raw.turbine_ratings anti join spans using (turbine)"""


# The wind moved, and was never too little to hold the power there.
_IS_CAPPED = "coalesce(min(least_wind) < max(most_wind) and min(least_wind) >= 4, false)"


def _frozen(contract: InputContract) -> str:
    """Runs of three-hour blocks with one unchanging value. Power may rest at nothing, at rated, or at a cap."""
    limits = {name: column.frozen_after_h for name, column in contract.columns.items() if column.frozen_after_h}
    flat = ", ".join(
        f"if(min(least_{name}) = max(most_{name}) and sum(count_{name}) > 1, min(least_{name}), null) as {name}"
        for name in limits
    )
    may_be_flat = " or ".join(f"least_{name} = most_{name}" for name in limits)
    runs = " union all ".join(
        f"""select turbine, {literal(contract.title_of(name))} as signal, {identifier(name)} as reading,
                min(block) as block, {BLOCK_S // 3600} * count(*) as hours
            from (
                select *, block - row_number() over (partition by turbine, {name} order by block) as run from blocks
                where {name} {"/ rated_power_kw between 0.02 and 0.9" if name == "power_kw" else "is not null"}
            )
            group by turbine, reading, run having hours >= {hours} {f"and not {_IS_CAPPED}" * (name == "power_kw")}"""
        for name, hours in limits.items()
    )
    return f"""
        with blocks as materialized (
            select * from (
                select turbine, block, min(least_wind_speed_ms) as least_wind, max(most_wind_speed_ms) as most_wind, {flat}
                from raw.scada_blocks
                semi join (select turbine, block from raw.scada_blocks where {may_be_flat}) using (turbine, block)
                group by all
            )
            join raw.turbine_ratings using (turbine)
            where coalesce({", ".join(limits)}) is not null
        )
        select hours as value, format('{{}}: {{}} is frozen at {{:g}} for {{}} h from {{}} UTC', turbine, signal,
            reading, hours, strftime(make_timestamp(block * {BLOCK_S * 10**6}), '%Y-%m-%d %H:%M')) as finding
        from ({runs})"""
