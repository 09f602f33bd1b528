# The models of this folder that others may use.
models:
  - name: int_contract_time
    description: One row per contract and piece of observed time.
    config: {access: protected}
    columns:
      - {name: contract, description: The availability contract}
      - {name: year_start, description: The first day of the contract year}
      - {name: first_day, description: The first day of its month within the contract year}
      - {name: turbine, description: The turbine's name}
      - {name: started_at, description: "The start, in UTC"}
      - {name: ended_at, description: "The end, in UTC, which is not part of it"}
      - {name: duration_h, description: Its length}
      - {name: month, description: "The first day of its month, in the farm's zone"}
      - {name: event_id, description: "Its stop, if it is stopped"}
      - {name: original_iec_category, description: The category before any reallocation}
      - {name: iec_category, description: The IEC 61400-26 category}
      - {name: is_reallocated, description: Whether the site gave its category}
      - {name: evidence, description: What shows it stopped}
      - {name: code, description: The log's code}
      - {name: message, description: The log's text}
      - {name: file, description: The file of the row that it rests on}
      - {name: line, description: That row's line}
      - {name: lost_energy_mwh, description: The energy lost; null if unknown}
      - {name: lost_revenue, description: That energy's worth}
      - {name: lost_energy_unknown_h, description: The hours whose loss is unknown}
      - {name: counts_as, description: "available, down or left_out"}
      - {name: counted_by, description: "category, code or allowance"}

  - name: int_contract_sums
    description: One row per contract and month with observed time.
    config: {access: protected}
    columns:
      - {name: contract, description: The availability contract}
      - {name: first_day, description: The first day of the month within the contract year}
      - {name: observed_to, description: The end of its last observed time}
      - {name: available_h, description: Hours that count for the contractor}
      - {name: down_h, description: Hours that count against the contractor}
      - {name: left_out_h, description: Hours that do not count}
      - {name: up_h, description: Generating hours}
      - {name: unclassified_h, description: Stopped hours with no category}
      - {name: lost_energy_unknown_h, description: The hours whose loss is unknown}
      - {name: excused_mwh, description: Lost energy that counts for the contractor}
      - {name: charged_mwh, description: Lost energy that counts against the contractor}
      - {name: next_day, description: The day after its last}
      - {name: year_start, description: The first day of the contract year}
      - {name: year_end, description: The first day of the next contract year}
      - {name: energy_mwh, description: The energy produced}
      - {name: metered_up_h, description: The hours with a power reading and no stop}
      - {name: doubtful_h, description: Hours that unsettled doubts could move}
