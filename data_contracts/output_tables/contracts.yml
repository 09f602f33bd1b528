contract_availability:
  description: One row per contract and month, and one per contract year up to the end of the data.
  columns:
    - contract
    - period: {type: varchar, means: month or year}
    - period_start
    - period_end
    - is_complete
    - basis
    - availability: {means: The farm's availability by the contract's rules; empty if the data cannot give it}
    - guarantee
    - shortfall_mwh
    - compensation
    - available_h
    - down_h: {means: Hours that count against the contractor}
    - left_out_h
    - unclassified_h
    - doubtful_h
    - coverage
    - energy_mwh
    - excused_mwh
    - charged_mwh

contract_stops:
  description: One row per contract and part of a stop that counts against the contractor, for a claim.
  data_tests:
    - same_total:
        name: claim_holds_all_charged_hours
        arguments:
          total: sum(duration_h)
          other: ref('contract_availability')
          other_total: sum(if(period = 'year', down_h, 0))
  columns:
    - contract
    - year_start
    - turbine
    - event_id
    - started_at
    - ended_at
    - duration_h: {means: The hours between those times that count}
    - lost_energy_mwh
    - lost_revenue
    - lost_energy_unknown_h
    - iec_category
    - original_iec_category
    - counted_by
    - evidence
    - code: {means: The log's code}
    - message
    - file
    - line

contract_losses:
  description: One row per contract, contract year and episode of running loss that counts against the contractor.
  columns:
    - contract
    - year_start
    - turbine
    - loss
    - started_at
    - ended_at
    - duration_h: {means: The hours in which the turbine was held back}
    - lost_energy_mwh
    - lost_revenue
    - lost_energy_unknown_h

contract_days:
  description: One row per contract and local day, with its contract year as it stood at the end of that day.
  columns:
    - contract
    - day
    - year_start
    - is_complete: {means: Whether it is the contract year's last day}
    - basis
    - availability: {means: The farm's availability by the contract's rules; empty if the data cannot give it}
    - guarantee
    - shortfall_mwh
    - compensation: {means: 'What the contractor would owe if the year ended on that day, within the cap'}
    - available_h
    - down_h: {means: Hours that count against the contractor}
    - left_out_h
    - unclassified_h
    - doubtful_h
    - coverage
    - energy_mwh
    - excused_mwh
    - charged_mwh
