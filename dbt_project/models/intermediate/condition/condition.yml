models:
  - name: int_signal_hours
    description: Each turbine's conditions and watched signals by the hour.
  - name: int_signal_days
    description: Each watched signal by turbine and local day, with the conditions in which it was measured.
  - name: int_component_work
    description: The tasks on each component in the settings, and which of them replaced it.
