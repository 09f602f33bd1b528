-- One row per assembly of ours, with the published rates of its group of parts. Those are of offshore turbines, and a
-- farm that does not say whether it is offshore is taken to be so if its data has waves or tides.
with published as (
    select
        part_group,
        sum(minor_per_year) as published_minor,
        sum(major_per_year) as published_major,
        sum(replacement_per_year) as published_replacement,
        sum(minor_per_year + major_per_year + replacement_per_year + no_cost_data_per_year) as published_per_year
    from {{ ref('carroll_2016') }}
    group by part_group
)

select
    assemblies.assembly,
    published.*,
    coalesce(
        settings.offshore,
        exists (
            select 1 from {{ ref('stg_weather') }} as weather
            where weather.wave_height_m is not null
        )
        or exists (
            select 1 from {{ ref('stg_turbines') }} as turbines
            where turbines.tidal_restriction <> 'none' or turbines.water_depth_m > 0
        )
    ) as is_offshore
from {{ ref('assemblies') }} as assemblies
inner join published on assemblies.part_group = published.part_group
cross join {{ ref('stg_settings') }} as settings
