"""`farm.yml` as typed settings, and the contracts of the input tables."""

from uptower.farm.settings import Farm, load_farm

__all__ = ["Farm", "load_farm"]
