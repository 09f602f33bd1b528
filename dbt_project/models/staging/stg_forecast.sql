-- One row per forecast file, measure and hour. `file_from` is the first time in that file: a forecast does not say when
-- it was issued.
with spread as (
    {{ weather_hours(source('raw', 'forecast'), by='file_no') }}
),

files as (
    select
        file_no,
        min(time) as file_from
    from {{ source('raw', 'forecast') }}
    group by file_no
)

select
    spread.*,
    files.file_from
from spread
inner join files on spread.file_no = files.file_no
