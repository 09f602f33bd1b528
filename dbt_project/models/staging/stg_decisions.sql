-- One row per answer to a job. The apostrophe that keeps a spreadsheet from running a text is taken off.
select
    {% for column in ['job', 'note', 'author'] %}
        regexp_replace(decisions.{{ column }}, '^''([=+@-])', '\1') as {{ column }},
    {% endfor %}
    decisions.decision,
    decisions.decided_at,
    decisions.until,
    files.file,
    decisions.line
from {{ source('raw', 'decisions') }} as decisions
inner join {{ source('raw', 'decisions_files') }} as files on decisions.file_no = files.file_no
