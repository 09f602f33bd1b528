-- One row per reallocation. `turbine` is null in one for all turbines.
-- One with no end lasts until 2060.
-- Rows that overlap and give different categories are in conflict, and neither is applied.
with listed as (
    select
        {{ row_id('reallocations') }} as row_id,
        nullif(reallocations.turbine, '*') as turbine,
        reallocations.started_at,
        reallocations.ended_at,
        reallocations.iec_category,
        reallocations.reason,
        reallocations.author,
        files.file,
        reallocations.line
    from {{ source('raw', 'reallocations') }} as reallocations
    inner join {{ source('raw', 'reallocations_files') }} as files on reallocations.file_no = files.file_no
)

select
    listed.*,
    arg_min(other.file || ' line ' || other.line, (other.iec_category = listed.iec_category, other.row_id))
        as overlaps_with,
    coalesce(bool_or(other.iec_category <> listed.iec_category), false) as is_in_conflict
from listed
left join listed as other
    on
        listed.row_id <> other.row_id and coalesce(listed.turbine = other.turbine, true)
        and listed.started_at < other.ended_at and listed.ended_at > other.started_at
group by all
