"""The ranked work list."""
