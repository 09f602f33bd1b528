"""A fleet: its farms as units of work, and its Dagster definitions."""
