models:
  - name: int_contract_months
    description: Each contract's months, cut where a contract year begins.
  - name: int_contract_time
    description: The timeline as each contract counts it.
  - name: int_contract_sums
    description: The hours and energy of each contract's months.
