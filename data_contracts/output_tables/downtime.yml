doubts:
  description: One row per disagreement between the sources, settled or not, per gap among SCADA's rows, and per probable misread.
  data_tests:
    - {holds: {name: every_doubt_has_its_words, arguments: {condition: finding is not null and cure is not null}}}
    - {holds: {name: every_doubt_is_of_a_listed_kind, arguments: {condition: is_probable_misread is not null}}}
  columns:
    - turbine: {means: The turbine; empty where it is about the whole farm or source}
    - kind: {means: The kind of doubt}
    - started_at
    - ended_at
    - hours
    - finding: {means: 'What disagrees, and how that was settled'}
    - cure
    - file
    - line
    - overruled_h
    - maybe_up_h
    - maybe_down_h
    - is_probable_misread

downtime_catalogue:
  description: One row per downtime event.
  data_tests:
    - {has_grain: {name: one_row_per_event, arguments: {columns: [event_id]}}}
    - {same_total: {name: catalogue_holds_all_downtime, arguments: {total: sum(duration_h), other: ref('turbine_months'), other_total: sum(down_h)}}}
  columns:
    - event_id
    - turbine
    - started_at
    - ended_at
    - duration_h
    - iec_category: {means: The category with most of its time}
    - maintenance_type: {means: 'The kind of work; where there were two, how the stop began decides'}
    - visits
    - active_repair_h
    - technicians: {type: double, means: The most technicians on the turbine at once}
    - forced_outage_h
    - lost_energy_mwh
    - lost_energy_unknown_h
    - lost_energy_method
    - evidence
    - is_open
    - code
    - message
    - file
    - line
    - visit_evidence
    - is_repair_time_known
    - work_orders
    - procedure
    - description
    - material_cost
    - has_jack_up
    - severity
    - severity_by_cost
    - assembly
    - assembly_from
    - assembly_rule
    - has_several_assemblies
    - lost_revenue
    - original_iec_category
    - reallocated_h
    - repair_class
    - procedures
    - job_id
    - is_probably_ice

downtime_causes:
  description: Stops, hours and lost energy by category and log message.
  columns:
    - iec_category
    - code: {means: The log's status or alarm code}
    - message
    - events
    - duration_h
    - lost_energy_mwh
    - lost_energy_unknown_h
    - lost_revenue

performance_records:
  description: Hours and lost energy by turbine and local week or month.
  data_tests:
    - {same_total: {name: weeks_hold_all_downtime, arguments: {total: 'sum(if(period = ''week'', down_h, 0))', other: ref('turbine_months'), other_total: sum(down_h)}}}
  columns:
    - period: {type: varchar, means: Whether the row is a week or a month}
    - turbine
    - first_day
    - started_at
    - ended_at
    - observed_h
    - down_h
    - technical_up_h
    - technical_down_h
    - lost_energy_mwh
    - technical_loss_mwh
    - lost_energy_unknown_h

time_allocation:
  description: Hours and lost energy by turbine, month and IEC 61400-26 category.
  columns:
    - turbine
    - month
    - iec_category
    - duration_h
    - lost_energy_mwh
    - lost_energy_unknown_h
    - lost_revenue

turbine_months:
  description: One row per turbine and month in the farm's zone.
  data_tests:
    - holds:
        name: availabilities_are_shares
        arguments:
          condition: >-
            availability_time_operational between 0 and 1 and availability_time_technical between 0 and 1
            and availability_energy_operational between 0 and 1 and availability_energy_technical between 0 and 1
  columns:
    - turbine
    - month
    - observed_h
    - down_h
    - unclassified_h
    - energy_mwh
    - lost_energy_mwh
    - lost_energy_unknown_h
    - capacity_factor
    - availability_time_operational
    - availability_time_technical
    - availability_energy_operational
    - availability_energy_technical
    - technical_up_h
    - technical_down_h
    - doubtful_h
    - maybe_up_h
    - maybe_down_h
    - revenue
    - lost_revenue
    - metered_up_h

reallocations:
  description: One row per row of the site's reallocations, with what it changed.
  columns:
    - turbine: {means: The turbine; empty for all}
    - started_at
    - ended_at: {means: 'The end, in UTC; empty if it has none'}
    - iec_category: {means: The category that the site gives}
    - original_iec_category: {means: The categories that its stopped time had before}
    - reallocated_h
    - lost_energy_mwh
    - lost_revenue
    - reason
    - author
    - file
    - line
    - finding: {means: 'What is wrong with the row, and the cure, or where a bare date ends'}
    - last_day_stopped_h

stop_traces:
  description: The power around the longest and the latest stops, at up to 48 times.
  columns:
    - event_id
    - time: {means: The start of the reading}
    - power_kw

stop_log_rows:
  description: Up to 20 log rows of each stop and around it.
  columns:
    - event_id
    - started_at
    - code
    - message
    - is_stop
    - log_rows
