-- One row per availability contract and category or code that it lists, with how it counts that.
select
    contract,
    category,
    {{ plain_code('code') }} as code,
    counts_as
from {{ source('raw', 'contract_views') }}
