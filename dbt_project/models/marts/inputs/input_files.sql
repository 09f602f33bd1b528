-- One row per input file: how it was read, and what became of its rows.
{% for table in input_tables().split() %}
    select
        '{{ table }}' as source,
        file,
        rows_read,
        rows_kept,
        rows_duplicate,
        rows_set_aside,
        cells_emptied,
        timezone,
        encoding,
        column_map
    from {{ source('raw', table ~ '_files') }}
    {% if not loop.last %}union all{% endif %}
{% endfor %}
