{# An incremental table: see `by_period` in periods.sql. Beside it, it keeps the digests that it was built from, and
   that of its own SQL, which changes with the watched signals and may then have other columns.
   A change reaches back two days, to the slot, block or local day that it falls in. #}

{% materialization by_period, adapter='duckdb' %}
    {% set digests = this.replace_path(identifier=model.config.meta.digests) %}
    {% set built_from = this.replace_path(identifier=this.identifier ~ '_built_from') %}
    {% set sql_digest = local_md5(sql) %}
    {% set beyond_all_periods = 99999 %}
    {% set same_sql %}
        select 1 from duckdb_tables() where table_name = '{{ built_from.identifier }}' and comment = '{{ sql_digest }}'
    {% endset %}
    {% set can_keep = load_cached_relation(this) and run_query(same_sql).rows %}
    {{ require_contract(sql) }}
    {% call statement('main') %}
        {% if can_keep %}
            set variable first_period = (
                select coalesce({{ period_of('min(day) - to_days(2)') }}, {{ beyond_all_periods }}) from (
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
        create or replace table {{ built_from }} as from {{ digests }};
        comment on table {{ built_from }} is '{{ sql_digest }}'
    {% endcall %}
    {% do adapter.commit() %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmaterialization %}
