{# Drops case, spaces and punctuation. #}
{% macro squash(text) -%}
    regexp_replace(lower({{ text }}), '[^\p{L}\p{N}]', '', 'g')
{%- endmacro %}
