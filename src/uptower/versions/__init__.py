"""Published output versions."""

from uptower.versions.store import Version, list_versions

__all__ = ["Version", "list_versions"]
