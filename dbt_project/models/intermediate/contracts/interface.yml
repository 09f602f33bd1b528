# The models of this folder that others may use.
models:
  - name: int_contract_time
    description: One row per contract and piece of observed time.
    config: {access: protected}
    columns:
      - {name: contract, description: The availability contract}
      - {name: year_start, description: The first day of the contract year}
      - {name: day, description: "The day, in the farm's zone"}
      - {name: turbine, description: The turbine's name}
      - {name: started_at, description: "The start, in UTC"}
      - {name: ended_at, description: "The end, in UTC, which is not part of it"}
      - {name: duration_h, description: Its length}
      - {name: month, description: "The first day of its month, in the farm's zone"}
      - {name: event_id, description: "Its stop, if it is stopped"}
      - {name: original_iec_category, description: The category before any reallocation}
      - {name: iec_category, description: The IEC 61400-26 category}
      - {name: is_probably_ice, description: Whether ice probably stopped it}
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

  - name: int_contract_calendar
    description: One row per contract and day.
    config: {access: protected}
    columns:
      - {name: contract, description: The availability contract}
      - {name: year_start, description: The first day of the contract year}
      - {name: year_end, description: The first day of the next contract year}
      - {name: day, description: "The day, in the farm's zone"}
      - {name: first_day, description: The first day of its month within the contract year}
      - {name: next_day, description: The day after that month's last}

  - name: int_contract_periods
    description: One row per contract and month, year, or year up to a day. `contract_availability` describes its figures.
    config: {access: protected}
    columns:
      - {name: contract, description: The availability contract}
      - {name: period, description: "month, year or to_date"}
      - {name: period_start, description: Its first day}
      - {name: period_end, description: The day after its last with data}
      - {name: is_complete, description: Whether it runs to its end}
      - {name: basis, description: time or energy}
      - {name: availability, description: By the contract's rules}
      - {name: guarantee, description: The guaranteed availability}
      - {name: shortfall_mwh, description: The energy that the guarantee would have added}
      - {name: compensation, description: What is due; null for a month}
      - {name: available_h, description: Hours that count for the contractor}
      - {name: down_h, description: Hours that count against the contractor}
      - {name: left_out_h, description: Hours that do not count}
      - {name: unclassified_h, description: Stopped hours with no category}
      - {name: doubtful_h, description: Hours that unsettled doubts could move}
      - {name: coverage, description: The share of the turbines' time that is observed}
      - {name: energy_mwh, description: The energy produced}
      - {name: excused_mwh, description: Lost energy that counts for the contractor}
      - {name: charged_mwh, description: Lost energy that counts against the contractor}
