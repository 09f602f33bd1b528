{# DuckDB replaces a table or a view in one transaction, so these need none of the renaming, hooks and grants on which
   dbt's own spend their time. #}

{% materialization table, adapter='duckdb' %}
    {% call statement('main') %}
        create or replace table {{ this }} as {{ sql }}
    {% endcall %}
    {% do adapter.commit() %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmaterialization %}

{% materialization view, adapter='duckdb' %}
    {% call statement('main') %}
        create or replace view {{ this }} as {{ sql }}
    {% endcall %}
    {% do adapter.commit() %}
    {{ return({'relations': [this.incorporate(type='view')]}) }}
{% endmaterialization %}
