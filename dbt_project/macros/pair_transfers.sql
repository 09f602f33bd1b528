{# Pairs drop-offs with pick-ups among the `movements` (turbine, moved_at, is_drop_off) that share the columns `within`.
   They match like brackets, which suits crews that overlap. A drop-off left over takes the next pick-up. #}
{% macro pair_transfers(movements, within) -%}
    select
        {{ within }},
        moved_at as started_at,
        if(partner_is_pick_up and partner_at <= latest_at, partner_at, next_pick_up_at) as ended_at
    from (
        select
            *,
            not lead(is_drop_off) over same_depth as partner_is_pick_up,
            lead(moved_at) over same_depth as partner_at
        from (
            select
                moves.*,
                moved_at + to_seconds(3600 * settings.max_visit_h) as latest_at,
                sum(if(is_drop_off, 1, -1)) over in_order + if(is_drop_off, 0, 1) as depth,
                min(if(is_drop_off, null, moved_at))
                    over (in_order rows between 1 following and unbounded following) as next_pick_up_at
            from {{ movements }} as moves
            cross join {{ ref('stg_settings') }} as settings
            window in_order as (partition by {{ within }} order by moved_at, is_drop_off)
        )
        window same_depth as (partition by {{ within }}, depth order by moved_at, is_drop_off)
    )
    where is_drop_off and next_pick_up_at <= latest_at
{%- endmacro %}
