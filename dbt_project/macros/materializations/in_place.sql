{# DuckDB replaces a table or a view in one transaction, so these need none of the renaming, hooks and grants on which
   dbt's own spend their time. #}

{% macro replace_in_place(kind) %}
    {% call statement('main') %}
        create or replace {{ kind }} {{ this }} as {{ sql }}
    {% endcall %}
    {% do adapter.commit() %}
    {{ return({'relations': [this.incorporate(type=kind)]}) }}
{% endmacro %}

{% materialization table, adapter='duckdb' %}
    {{ return(replace_in_place('table')) }}
{% endmaterialization %}

{% materialization view, adapter='duckdb' %}
    {{ return(replace_in_place('view')) }}
{% endmaterialization %}
