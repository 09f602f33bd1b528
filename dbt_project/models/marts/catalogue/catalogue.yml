models:
  - name: turbines
    description: One row per turbine, with the first and last time at which it was observed.

  - name: downtime_catalogue
    description: One row per downtime event.
    columns:
      - {name: event_id, data_type: bigint, description: "Its number within this version, in time order"}
      - {name: turbine, data_type: varchar}
      - {name: started_at, data_type: timestamp}
      - {name: ended_at, data_type: timestamp}
      - {name: duration_h, data_type: double}
      - {name: iec_category, data_type: varchar, description: The category with most of its time}
      - {name: maintenance_type, data_type: varchar, description: "The kind of work; where there were two, how the stop began decides"}
      - {name: visits, data_type: bigint, description: Empty where no work was being recorded}
      - {name: active_repair_h, data_type: double, description: The sum of its visits of known length}
      - {name: technicians, data_type: double, description: The most on the turbine at once}
      - {name: visit_evidence, data_type: varchar, description: "transfers, work_orders or log"}
      - {name: assembly, data_type: varchar}
      - {name: assembly_rule, data_type: varchar, description: The rule that gave the assembly}
      - {name: severity, data_type: varchar, description: "Of a repair: minor, major or replacement"}
      - {name: forced_outage_h, data_type: double}
      - {name: lost_energy_mwh, data_type: double, description: Over the hours for which it is known; empty if none}
      - {name: lost_energy_unknown_h, data_type: double}
      - {name: lost_energy_method, data_type: varchar, description: The method that served for most of its time}
      - {name: evidence, data_type: varchar, description: "The best evidence of the stop: log, ready_s or inferred"}
      - {name: is_open, data_type: boolean, description: Still stopped where the turbine's data ends}
      - {name: code, data_type: varchar, description: "Of the fault that began it, else of the log row with most of its time"}
      - {name: message, data_type: varchar}
      - {name: file, data_type: varchar}
      - {name: line, data_type: bigint}
    data_tests:
      - has_grain: {name: one_row_per_event, arguments: {columns: [event_id]}}
      - same_total:
          name: catalogue_holds_all_downtime
          arguments: {total: sum(duration_h), other: "ref('turbine_months')", other_total: sum(down_h)}

  - name: turbine_months
    description: One row per turbine and month in the farm's zone.
    columns:
      - {name: turbine, data_type: varchar}
      - {name: month, data_type: date, description: Its first day}
      - {name: observed_h, data_type: double}
      - {name: down_h, data_type: double, description: All stops}
      - {name: unclassified_h, data_type: double}
      - {name: energy_mwh, data_type: double, description: Net production in the intervals with a power reading}
      - {name: lost_energy_mwh, data_type: double}
      - {name: lost_energy_unknown_h, data_type: double}
      - {name: capacity_factor, data_type: double}
      - {name: availability_time_operational, data_type: double}
      - {name: availability_time_technical, data_type: double}
      - {name: availability_energy_operational, data_type: double}
      - {name: availability_energy_technical, data_type: double}
      - {name: technical_up_h, data_type: double, description: Hours that technical availability counts as available}
      - {name: technical_down_h, data_type: double, description: Hours that it counts as down}
      - {name: doubtful_h, data_type: double, description: "Hours that unsettled doubts could move, either way"}
      - {name: maybe_up_h, data_type: double, description: "Of those, the hours that count as down"}
      - {name: maybe_down_h, data_type: double, description: "Of those, the hours that count as generating"}
    data_tests:
      - holds:
          name: availabilities_are_shares
          arguments:
            condition: >
              availability_time_operational between 0 and 1 and availability_time_technical between 0 and 1
              and availability_energy_operational between 0 and 1 and availability_energy_technical between 0 and 1

  - name: doubts
    description: One row per disagreement between the sources, settled or not, and per probable misread.
    columns:
      - {name: turbine, data_type: varchar, description: Empty where it is about the whole farm or source}
      - {name: kind, data_type: varchar}
      - {name: started_at, data_type: timestamp}
      - {name: ended_at, data_type: timestamp}
      - {name: hours, data_type: double, description: The time that it is about}
      - {name: finding, data_type: varchar, description: "What disagrees, and how that was settled"}
      - {name: cure, data_type: varchar, description: The setting or file that would remove it}
      - {name: file, data_type: varchar}
      - {name: line, data_type: bigint}
      - {name: overruled_h, data_type: double, description: The time for which the log's own account was set aside}
      - {name: maybe_up_h, data_type: double, description: Unsettled hours that count as down}
      - {name: maybe_down_h, data_type: double, description: Unsettled hours that count as generating}
      - {name: is_probable_misread, data_type: boolean}
    data_tests:
      - holds: {name: every_doubt_has_its_words, arguments: {condition: finding is not null and cure is not null}}

  - name: performance_records
    description: Hours and lost energy by turbine and local week or month.
    data_tests:
      - same_total:
          name: weeks_hold_all_downtime
          arguments: {total: "sum(if(period = 'week', down_h, 0))", other: "ref('turbine_months')", other_total: sum(down_h)}
  - name: time_allocation
    description: Hours and lost energy by turbine, month and IEC 61400-26 category.
  - name: downtime_causes
    description: Stops, hours and lost energy by category and log message.
  - name: lost_energy_methods
    description: Hours and lost energy by turbine and method of estimating potential power.
  - name: neighbour_regressions
    description: The lines that predict a turbine's power from a neighbour's or the farm's, as shares of rated power.
  - name: power_curves
    description: Mean power, as a share of rated, by turbine, method and wind speed bin.
  - name: weather
    description: Hourly wind and waves, averaged over the sources.
  - name: rejected_rows
    description: Every input row that was set aside, with its file, line and reason.
  - name: input_files
    description: How each file was read, and what became of its rows.
    data_tests:
      - holds:
          name: no_row_vanishes
          arguments: {condition: rows_read = rows_kept + rows_duplicate + rows_set_aside}
      - same_total:
          name: rows_set_aside_are_listed
          arguments: {total: sum(rows_set_aside), other: "ref('rejected_rows')", other_total: count(*)}

unit_tests:
  - name: technical_availability_excuses_the_grid_and_leaves_out_scheduled_work
    model: turbine_months
    given:
      - {input: "ref('iec_categories')"}
      - {input: "ref('stg_turbines')", rows: [{turbine: A, rated_power_kw: 2000}]}
      - input: ref('int_doubtful_time')
        rows:
          - {turbine: A, month: "2023-01-01", is_stopped: false, started_at: "2023-01-02 00:00", ended_at: "2023-01-02 05:00"}
          - {turbine: A, month: "2023-01-01", is_stopped: false, started_at: "2023-01-02 03:00", ended_at: "2023-01-02 06:00"}
          - {turbine: A, month: "2023-01-01", is_stopped: true, started_at: "2023-01-03 00:00", ended_at: "2023-01-03 01:00"}
      - input: ref('int_monthly_energy')
        rows: [{turbine: A, month: "2023-01-01", full_load_h: 30, metered_up_h: 50}]
      - input: ref('time_allocation')
        format: csv
        rows: |
          turbine,month,iec_category,duration_h,lost_energy_mwh,lost_energy_unknown_h
          A,2023-01-01,generating,50,,0
          A,2023-01-01,out_of_electrical_specification,10,10,0
          A,2023-01-01,scheduled_maintenance,20,20,0
          A,2023-01-01,forced_outage,15,5,0
          A,2023-01-01,unclassified,5,5,0
          A,2023-01-01,information_unavailable,44,,0
    expect:
      rows:
        - observed_h: 100
          down_h: 50
          doubtful_h: 7
          maybe_up_h: 1
          capacity_factor: 0.3
          availability_time_operational: 0.5
          availability_time_technical: 0.75
          availability_energy_operational: 0.6
          availability_energy_technical: 0.875
