"""A grid to rows: says which cells are which of our columns, and builds the query that types them."""
