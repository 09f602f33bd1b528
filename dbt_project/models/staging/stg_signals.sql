-- One row per watched signal: its column in SCADA, and the readings that are plausible.
select * from {{ source('raw', 'signals') }}
