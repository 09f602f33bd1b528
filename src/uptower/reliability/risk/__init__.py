"""The chance of a failure in the coming week, from what is known on the day."""
