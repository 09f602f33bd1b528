-- One row per SCADA source, or turbine or quarter of it, whose clock is offset from the log's by a known time.
select * from {{ source('raw', 'clock_offsets') }}
where offset_min is not null
