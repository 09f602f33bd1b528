"""From a site's exports to typed Parquet in which every row keeps its file and line.

`files` finds and unpacks; `delimited`, `sheets` and `parquet` give a file's cells; `header` says which cells are
which column; `clocks`, `numbers` and `names` say what they mean; `typed_file` puts that together for one file; and
`table` joins the files of one input table in the warehouse, where `verdicts` judges them and `scada_blocks` sums them up.
"""
