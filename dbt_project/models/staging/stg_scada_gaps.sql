-- One row per turbine and span of SCADA rows that are blank, or no measurement. Spans less than a day apart are one.
select * from {{ source('raw', 'scada_gaps') }}
