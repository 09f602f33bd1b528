models:
  - name: int_definitions
    description: Each failure definition, whether the data supports it, and which one is chosen.
  - name: int_exposure
    description: The observed hours over which each definition counts each turbine's failures.
  - name: int_failure_candidates
    description: Each definition's failures before the three limits.
  - name: int_outside_stops
    description: The forced outages that are no component's.
