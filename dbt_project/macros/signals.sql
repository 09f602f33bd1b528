{# The watched signals: their columns in SCADA, and the readings that are plausible. With none, or where the warehouse
   cannot be asked, the wind speed stands in, so that the SQL keeps its shape. It matches no row of `stg_signals`. #}
{% macro watched_signals() %}
    {% set signals = ref('stg_signals') %}
    {% set query = 'select signal_column, lowest, highest, is_counter from ' ~ signals %}
    {{ return((execute is true and run_query(query).rows) or [['wind_speed_ms', 0, 1, false]]) }}
{% endmacro %}
