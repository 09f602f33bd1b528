{# DuckDB replaces a table or a view in one transaction, so these need none of the renaming on which dbt's `table` and
   `view` spend their time. They run no hooks or grants. #}

{% materialization in_place, adapter='duckdb' %}
    {{ require_contract(sql) }}
    {% call statement('main') %}
        create or replace table {{ this }} as {{ get_select_subquery(sql) if config.get('contract').enforced else sql }}
    {% endcall %}
    {% do adapter.commit() %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmaterialization %}

{% materialization view_in_place, adapter='duckdb' %}
    {% call statement('main') %}
        create or replace view {{ this }} as {{ sql }}
    {% endcall %}
    {% do adapter.commit() %}
    {{ return({'relations': [this.incorporate(type='view')]}) }}
{% endmaterialization %}

{# Where a model's contract is enforced, a column that it lacks, or of another type, fails the model by name. #}
{% macro require_contract(sql) %}
    {% if config.get('contract').enforced %}
        {{ get_assert_columns_equivalent(sql) }}
    {% endif %}
{% endmacro %}
