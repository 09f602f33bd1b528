{# The seconds at rated power that a stop loses in a slot.
   A slot's mean power does not say when in the slot it fell short. So a stop takes the slot's whole shortfall, which
   brings in the run-up after it, but no more than the potential of its own seconds and ten minutes. With no power
   reading, it takes the potential of its own seconds. #}
{% macro lost_seconds(potential, actual, stopped_s) -%}
    {% set run_up_s = 600 %}
    {% set share = 'least(greatest(' ~ potential ~ ', 0), 1)' %}
    case
        when {{ potential }} is null then null
        when {{ actual }} is null then {{ share }} * {{ stopped_s }}
        else least(
            greatest({{ share }} - greatest({{ actual }}, 0), 0) * grid.slot_s,
            {{ share }} * ({{ stopped_s }} + {{ run_up_s }})
        )
    end
{%- endmacro %}

{# An energy ratio needs power readings for nine tenths of the generating time, and a known loss for all but a hundredth
   of the observed time. Otherwise production and loss would speak of different hours. #}
{% macro is_metered(metered_up_h, up_h) -%}
    {{ metered_up_h }} >= 0.9 * {{ up_h }}
{%- endmacro %}

{% macro is_priced(unknown_h, observed_h) -%}
    {{ unknown_h }} <= 0.01 * {{ observed_h }}
{%- endmacro %}

{# Whether a kind of running loss would have been found, given a turbine's `shortfall_limits` as `limits`. #}
{% macro can_be_seen(loss) -%}
    case {{ loss }}
        when 'underperformance' then limits.smallest_shortfall is not null
        when 'icing' then limits.shows_ice
        else true
    end
{%- endmacro %}
