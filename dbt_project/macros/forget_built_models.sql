{# uptower records what each model was built from, and builds only those that are out of date. A plain dbt command may
   build from anything, so it strikes that record out. #}
{% macro forget_built_models() -%}
    {% if not env_var('UPTOWER_KEEPS_RECORD', '') %}
        drop table if exists built_models
    {% endif %}
{%- endmacro %}
