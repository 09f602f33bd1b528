uptower:
  target: farm
  outputs:
    farm:
      type: duckdb
      path: "{{ env_var('UPTOWER_WAREHOUSE', '../warehouse.duckdb') }}"
      threads: 1  # DuckDB uses every core, and two large models at once fight over its memory
      config_options:
        autoinstall_known_extensions: false
      settings:
        TimeZone: UTC
        memory_limit: "{{ env_var('UPTOWER_MEMORY', '2GB') }}"
