"""`uptower init`, which takes a site's exports to a working `farm.yml`, and `uptower check`."""
