-- One row per availability contract.
select * from {{ source('raw', 'contracts') }}
