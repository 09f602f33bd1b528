-- One row per disagreement between the sources, settled or not, and per figure that is a probable misread.
select
    found.turbine,
    found.kind,
    found.started_at,
    found.ended_at,
    found.hours,
    found.finding,
    coalesce(found.cure, kinds.cure) as cure,
    found.file,
    found.line,
    coalesce(found.overruled_h, 0) as overruled_h,
    coalesce(found.maybe_up_h, 0) as maybe_up_h,
    coalesce(found.maybe_down_h, 0) as maybe_down_h,
    kinds.is_probable_misread
from {{ ref('int_doubts') }} as found
left join {{ ref('doubt_kinds') }} as kinds on found.kind = kinds.kind
