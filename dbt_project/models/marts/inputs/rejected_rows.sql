-- One row per input row that was set aside.
{% for table in input_tables().split() %}
    select
        '{{ table }}' as source,
        file,
        line,
        fault_reason as reason
    from {{ source('raw', table ~ '_rows') }}
    where fault not in ('duplicate', 'joined')
    {% if not loop.last %}union all{% endif %}
{% endfor %}
