models:
  - name: int_owned_caps
    data_tests:
      - is_a_running_loss: {name: every_cap_is_a_declared_loss, arguments: {column: loss}}
