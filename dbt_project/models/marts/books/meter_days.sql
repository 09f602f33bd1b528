-- One row per local day that the meter covers.
select * exclude (month) from {{ ref('int_meter_days') }}
