{# An incremental table: see `by_period` in periods.sql. It keeps the digests that it was built from beside it.
   A change reaches back two days, to the slot, block or local day that it falls in. #}

{% materialization by_period, adapter='duckdb' %}
    {% set digests = this.replace_path(identifier=model.config.meta.digests) %}
    {% set built_from = this.replace_path(identifier=this.identifier ~ '_built_from') %}
    {% call statement('main') %}
        {% if load_cached_relation(this) and load_cached_relation(built_from) %}
            set variable first_period = (
                select coalesce({{ period_of('min(day) - to_days(2)') }}, 99999) from (
                    (from {{ digests }} except from {{ built_from }})
                    union all
                    (from {{ built_from }} except from {{ digests }})
                )
            );
            delete from {{ this }} where period >= {{ first_period() }};
            insert into {{ this }} from ({{ sql }}
            ) where period >= {{ first_period() }};
            reset variable first_period;
        {% else %}
            create or replace table {{ this }} as {{ sql }}
            ;
        {% endif %}
        create or replace table {{ built_from }} as from {{ digests }}
    {% endcall %}
    {% do adapter.commit() %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmaterialization %}
