"""Cells to values: times, numbers, units, turbines and categories, as sites write them."""
