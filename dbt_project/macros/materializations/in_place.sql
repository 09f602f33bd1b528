{# For intermediate models. DuckDB replaces a table in one transaction, so this needs none of the renaming on which dbt's
   `table` spends its time. It runs no hooks or grants, and enforces no contract. #}

{% materialization in_place, adapter='duckdb' %}
    {% call statement('main') %}
        create or replace table {{ this }} as {{ sql }}
    {% endcall %}
    {% do adapter.commit() %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmaterialization %}
