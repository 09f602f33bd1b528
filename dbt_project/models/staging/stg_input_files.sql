-- One row per file of any input table.
{% for table in input_tables() %}
    select
        '{{ table }}' as source,
        *
    from {{ source('raw', table ~ '_files') }}
    {{ 'union all' if not loop.last }}
{% endfor %}
