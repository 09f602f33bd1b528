turbine_changes:
  description: 'One row per change and turbine: those that the site lists, retrofit orders and major replacements.'
  data_tests:
    - {has_grain: {name: one_row_per_change_and_turbine, arguments: {columns: [change, turbine]}}}
  columns:
    - change
    - turbine
    - change_from
    - started_at: {means: When the work began}
    - ended_at: {means: When it was finished}
    - assembly
    - assembly_text
    - file
    - line

change_effects:
  description: One row per change, turbine and measure. A change to several turbines also has pooled rows.
  step: changes
  columns:
    - change
    - turbine: {means: 'The turbine, or `all` for the pool of those that could be judged'}
    - measure: {means: '`power`, `fault_episodes`, `down_h`, or a signal'}
    - effect: {type: double, means: 'What it did to a turbine, in `unit`, against having made no change; empty if that is not known'}
    - low
    - high
    - verdict: {means: 'The effect in words, or why it is not known'}
    - outcome: {means: 'better, worse, unclear if the interval holds zero, or unknown'}
    - unit: {means: 'The unit of `effect`. For power it is a share of what the turbine would have made'}
    - worth_per_year
    - worth_low
    - worth_high
    - turbines: {means: How many changed turbines it rests on}
    - days_before
    - days_after
    - days_to_wait
    - compared_with

change_months:
  description: The course of each effect, by spans of 30 days before and after the work.
  step: changes
  columns:
    - change
    - turbine: {means: 'The turbine, or `all` for the mean'}
    - measure: {means: '`power`, `fault_episodes`, `down_h`, or a signal'}
    - days_since: {type: bigint, means: From the work to the middle of the span; below zero before it}
    - difference: {means: "In the effect's unit. For power and signals, from what the neighbours predict; for faults, from the unchanged turbines' rate"}
