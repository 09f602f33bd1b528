"""One module per subject. Each function takes a version and gives a section, or None if it has nothing to show."""
