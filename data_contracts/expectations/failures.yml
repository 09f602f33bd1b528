expectations:
  - type: expect_column_values_to_not_be_null
    kwargs: {column: turbine}
    description: Each failure is of a turbine
  - type: expect_column_pair_values_a_to_be_greater_than_b
    kwargs: {column_A: ended_at, column_B: started_at, or_equal: true, ignore_row_if: either_value_is_missing}
    description: No failure ends before it starts
  - type: expect_column_values_to_be_between
    kwargs: {column: downtime_h, min_value: 0}
    description: No failure gains time
