"""From a site's exports to typed Parquet in which every row keeps its file and line.

A file passes three stages: `grids` (bytes to a grid of cells), `rows` (a grid to our columns) and `values` (cells to what
they mean). `shards` leads each file through them, and `store` keeps the result. `signal_join` joins SCADA that is split by
signal. `table` puts the files of one input table together in the warehouse, where `verdicts` judges them
and `scada_blocks` sums them up. Of SCADA, `suspects` picks the rows that may be no measurement, and `measurements` judges those.
"""
