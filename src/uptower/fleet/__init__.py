"""Many farms side by side."""
