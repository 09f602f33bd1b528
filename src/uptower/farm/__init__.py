"""`farm.yml` as typed settings, and the contracts of the input tables."""
