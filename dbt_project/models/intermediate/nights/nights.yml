models:
  - name: int_hourly_conditions
    description: Waves and potential power for each hour, where the farm has wave data.
  - name: int_repair_visits
    description: The visits of the repairs that a night shift could change.
