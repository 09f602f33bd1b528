expectations:
  - type: expect_column_pair_values_a_to_be_greater_than_b
    kwargs: {column_A: period_end, column_B: period_start}
    description: Each period ends after it starts
  - type: expect_column_values_to_be_between
    kwargs: {column: availability, min_value: 0, max_value: 1}
    description: Availability is a share
  - type: expect_column_values_to_be_between
    kwargs: {column: compensation, min_value: 0}
    description: The owner never pays compensation
