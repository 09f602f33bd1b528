-- One row per contract and month, and one per contract year up to the end of the data.
select * from {{ ref('int_contract_periods') }}
where period <> 'to_date'
