-- One row per turbine and method: the energy that its stops lost, if that method were tried first.
{% set methods = potential_methods() %}

with totals as (
    select
        {% for method in methods %}
            {% set potential = 'coalesce(potential.by_' ~ method ~ ', potential.potential_share)' %}
            struct_pack(
                method := '{{ method }}',
                lost_s := sum({{ lost_seconds(potential, 'potential.actual_share', 'potential.stopped_s') }}),
                served_s := sum(if(potential.by_{{ method }} is null, 0, potential.stopped_s))
            ) as {{ method }},
        {% endfor %}
        potential.turbine
    from {{ ref('int_potential_power') }} as potential
    cross join {{ ref('int_slot_grid') }} as grid
    where potential.stopped_s is not null
    group by potential.turbine
),

by_method as (
    select
        turbine,
        unnest([{{ methods | join(', ') }}], recursive := true)  -- noqa: AL03
    from totals
)

select
    turbine,
    method,
    sum(served_s) / 3600 as duration_h,
    sum(lost_s * rated_power_kw) / 3.6e6 as lost_energy_mwh
from {{ at_turbines('by_method') }} as spread
where lost_s is not null
group by turbine, method
