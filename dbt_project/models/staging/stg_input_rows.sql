-- One row per row that was read, of any input table. `fault` is null in one that is kept.
{% for table in input_tables() %}
    select
        '{{ table }}' as source,
        file,
        line,
        fault,
        fault_reason
    from {{ source('raw', table ~ '_rows') }}
    {{ 'union all' if not loop.last }}
{% endfor %}
