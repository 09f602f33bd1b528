"""Writes a simulated history as the files that a real site would hand over, and the truth beside them."""
