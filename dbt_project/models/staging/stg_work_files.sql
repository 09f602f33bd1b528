-- One row per file of work orders or transfers, with the period that its source declares, if any.
{% for table in ['work_orders', 'transfers'] %}
    select
        '{{ table }}' as source,
        period_start,
        period_end
    from {{ source('raw', table ~ '_files') }}
    {{ 'union all' if not loop.last }}
{% endfor %}
