"""One farm's Dagster definitions. Each asset calls the library, and turns what comes back into metadata."""
