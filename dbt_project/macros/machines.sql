{# Joins the machine that stood at a turbine at that time, as `machines`. Time at which none did is dropped. #}
{% macro join_machine(turbine, time) -%}
    inner join {{ ref('stg_machines') }} as machines
        on {{ turbine }} = machines.turbine and {{ time }} >= machines.started_at and {{ time }} < machines.ended_at
{%- endmacro %}

{# Curves, lines and caps are a machine's own. So within the energy folder, `turbine` holds the name of the machine,
   which is its turbine's but for one that was since replaced. This gives rows of that folder their turbines back,
   with the `machine` and its rating. #}
{% macro at_turbines(rows) -%}
    (
        select
            by_machine.* replace (machines.turbine as turbine),
            machines.machine,
            machines.rated_power_kw
        from {{ rows }} as by_machine
        inner join {{ ref('stg_machines') }} as machines on by_machine.turbine = machines.machine
    )
{%- endmacro %}
