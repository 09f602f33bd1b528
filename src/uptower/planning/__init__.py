"""The ranked work list, and the week's plan."""
