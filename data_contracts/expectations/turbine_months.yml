expectations:
  - type: expect_compound_columns_to_be_unique
    kwargs: {column_list: [turbine, month]}
    description: Each month of a turbine is there once
  - type: expect_column_values_to_be_between
    kwargs: {column: observed_h, min_value: 0, max_value: 745.001}
    description: No month has more hours than 31 days and a clock change
  - type: expect_column_values_to_be_between
    kwargs: {column: capacity_factor, min_value: -0.1, max_value: 1.15}
    description: No turbine makes much more than its rating for a month
  - type: expect_column_values_to_be_between
    kwargs: {column: availability_time_operational, min_value: 0, max_value: 1}
    description: Availability is a share
