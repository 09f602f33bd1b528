component_work:
  description: One row per component in the settings and task on it.
  is_published: false
  columns:
    - component
    - turbine
    - work_order
    - kind
    - material_cost
    - started_at
    - ended_at
    - is_open
    - wording
    - is_replacement

inspections:
  description: One row per inspection of a component.
  columns:
    - turbine
    - component
    - inspected_at
    - finding
    - degradation
    - crack_mm
    - fault_confirmed
    - file
    - line

signal_days:
  description: One row per signal, turbine and local day.
  is_published: false
  columns:
    - signal
    - period
    - turbine
    - day
    - producing_h
    - power_range
    - plausible_h
    - absurd_h
    - measured_h
    - is_flat
    - measured
    - power_share
    - power_squared
    - warmth_1h
    - warmth_4h
    - rotor_speed_rpm
    - ambient_temp_c
    - rise_per_h

diagnoses:
  description: One row per turbine, component and day with a verdict.
  step: diagnostics
  columns:
    - turbine
    - component
    - day
    - p_faulty

diagnosis_matrix:
  description: One row per signal's part in a day's verdict.
  step: diagnostics
  columns:
    - turbine
    - component
    - day
    - measured
    - expected
    - verdict: {type: double, unit: probability, means: The agent's probability of a fault}
    - confidence
    - agent
    - signal
    - neighbours

alarms:
  description: One row per episode of alarm.
  step: diagnostics
  columns:
    - turbine
    - component
    - started_at
    - ended_at: {means: When it was cleared; empty while it stands}
    - since
    - agent
    - signal
    - excess
    - unit
    - peak_p_faulty
    - excess_now
    - state
    - outcome: {means: 'true_alarm if a fault was found or a failure followed within 60 days, false_alarm if not, or undecided'}
    - p_true

sensor_faults:
  description: One row per spell of a faulty sensor.
  step: diagnostics
  columns:
    - turbine
    - component
    - fault
    - first_day
    - last_day
    - days
    - signal

confidence_matrix:
  description: 'One row per component and agent: the confidence in it now.'
  step: diagnostics
  columns:
    - component
    - agent
    - confidence
    - from_day

confidence_history:
  description: One row per agent after each inspection of a component.
  step: diagnostics
  columns:
    - turbine
    - component
    - step
    - from_day
    - fault_confirmed
    - agent
    - confidence

alarm_backtest:
  description: One row per component and threshold, scored against the work orders.
  step: diagnostics
  columns:
    - component
    - failures
    - caught
    - median_lead_days
    - true_alarms
    - false_alarms
    - undecided_alarms
    - turbine_years
    - false_alarms_per_turbine_year
    - share_in_alarm
    - money_saved
    - threshold
    - is_chosen: {means: Whether this is the threshold in use}

alarm_backtest_failures:
  description: One row per failure of a watched component, with its warning.
  step: diagnostics
  columns:
    - turbine
    - component
    - failed_at
    - lead_days
    - wording

detection_limits:
  description: One row per watched signal, with the smallest rise that this farm would catch in it.
  step: diagnostics
  columns:
    - component
    - agent
    - signal
    - unit: {means: The unit of the rises}
    - ramps
    - smallest_rise
    - days_to_alarm
    - smallest_shared_rise

blind_spots:
  description: One row per kind of failure in the work orders, with whether any sensor showed it.
  step: diagnostics
  columns:
    - component: {means: 'The component, or an assembly that no component watches'}
    - wording
    - failures
    - judged
    - caught
    - sight

component_repairs:
  description: One row per repair of a watched component, recorded or probable. Each restarts its signals' levels.
  step: diagnostics
  columns:
    - turbine
    - component
    - day
    - is_recorded

remaining_life:
  description: One row per part in service and life model.
  step: prognostics
  columns:
    - turbine
    - component
    - model
    - as_of
    - rul_years
    - low
    - high
    - p_fail_1y
    - inspect_by
    - age_years
    - status
    - action
    - is_converged
    - fit
    - rests_on
    - is_used: {means: 'Whether the work list hears this model; those that it hears share the part''s date'}
    - p_fail_30d
    - p_true: {means: 'For a life from a rising signal, the chance that its alarm is true. The chances of failure include it, and the life assumes it'}
    - is_leading

life_updates:
  description: One row per reading or step of a part's history.
  step: prognostics
  columns:
    - turbine
    - component
    - model
    - age_years
    - outcome
    - observed
    - predicted
    - estimate: {means: 'The model''s estimate after it: a curve''s scale, or the damage'}
    - estimate_sd
    - shape
    - p_fail
    - p_limit
    - time
    - surprise

life_quantiles:
  description: One row per percentile of a part's remaining life.
  step: prognostics
  columns:
    - turbine
    - component
    - model
    - quantile
    - rul_years

life_draws:
  description: One row per part, life model and draw. The parts of one draw share their fleet's parameters.
  step: prognostics
  columns:
    - turbine
    - component
    - model
    - as_of: {means: 'The time from which the life counts: as a rule, the start of the last Monday'}
    - draw
    - rul_years
    - next_life_years

degradation_fans:
  description: One row per point of a part's damage curve.
  step: prognostics
  columns:
    - turbine
    - component
    - model
    - stage
    - age_years
    - damage
    - low
    - high

life_cycle_costs:
  description: One row per component and inspection plan.
  step: prognostics
  columns:
    - rule
    - interval_years
    - inspections
    - repairs
    - failures: {type: double, means: Failures per turbine over its design life}
    - expected_cost
    - low
    - high
    - component
    - cost_unit
