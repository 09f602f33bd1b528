"""Bytes to a grid: finds and unpacks files, and gives each format as a header and numbered rows of cells."""
