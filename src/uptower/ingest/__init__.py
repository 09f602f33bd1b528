"""From a site's exports to typed Parquet in which every row keeps its file and line.

A file passes three stages: `grids` (bytes to a grid of cells), `rows` (a grid to our columns) and `values` (cells to what
they mean). `store` keeps the result. `table` joins the files of one input table in the warehouse, where `verdicts` judges
them and `scada_blocks` sums them up.
"""
