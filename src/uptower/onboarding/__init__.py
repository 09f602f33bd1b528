"""`uptower init`: looks at a site's files, and drafts their `farm.yml`."""
