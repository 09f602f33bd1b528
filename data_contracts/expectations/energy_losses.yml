expectations:
  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [turbine, month, loss]}
    description: Each loss of a month is there once
  - type: expect_column_values_to_be_between
    kwargs: {column: lost_energy_unknown_h, min_value: 0, max_value: 745.001}
    description: No more hours are without a figure than a month has
