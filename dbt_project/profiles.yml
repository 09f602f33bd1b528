uptower:
  target: farm
  outputs:
    farm:
      type: duckdb
      path: "{{ env_var('UPTOWER_WAREHOUSE', '../warehouse.duckdb') }}"
      threads: 1  # DuckDB uses every core, and two large models at once fight over its memory
      config_options:  # as in uptower.support.sql, since connections of one process share the open file
        autoinstall_known_extensions: false
        TimeZone: UTC
        asof_loop_join_threshold: 0
        memory_limit: "{{ env_var('UPTOWER_MEMORY', '2GB') }}"
