-- One row per inspection, with its component spelt as in the settings where they name it.
select inspections.* replace (coalesce(components.component, inspections.component) as component)
from {{ ref('stg_inspections') }} as inspections
left join {{ ref('stg_components') }} as components
    on {{ squash('inspections.component') }} = {{ squash('components.component') }}
