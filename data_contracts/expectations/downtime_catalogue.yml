expectations:
  - type: expect_column_values_to_be_unique
    kwargs: {column: event_id}
    description: Each stop is there once
  - type: expect_column_values_to_not_be_null
    kwargs: {column: iec_category}
    description: Each stop has a category
  - type: expect_column_pair_values_a_to_be_greater_than_b
    kwargs: {column_A: ended_at, column_B: started_at, or_equal: true}
    description: No stop ends before it starts
  - type: expect_column_values_to_be_between
    kwargs: {column: lost_energy_mwh, min_value: 0}
    description: No stop gains energy
