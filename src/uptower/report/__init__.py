"""The report: one HTML file, made from a version's tables and manifest alone."""
