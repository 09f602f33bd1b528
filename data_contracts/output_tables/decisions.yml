night_shift_months:
  description: One row per night crew and month of the year.
  step: night_shifts
  columns:
    - technicians
    - month: {type: bigint, means: 'The month of the year, from 1 to 12'}
    - availability_gain_pp
    - saving_per_mw_week
    - low
    - high
    - p_pays
    - gain_low_pp
    - gain_high_pp
    - gain_low_rate_pp
    - gain_high_rate_pp
    - nights_worked_per_week
    - weeks
    - is_advised
    - is_converged

night_shift_years:
  description: One row per night crew.
  step: night_shifts
  columns:
    - technicians
    - availability_gain_pp
    - gain_low_pp
    - gain_high_pp
    - months_that_pay
    - saving_per_mw_year
    - low
    - high
    - p_contract_without
    - p_contract_with
    - is_converged

night_shift_sensitivity:
  description: One row per night crew, changed assumption and month, and one with no month for the year.
  step: night_shifts
  columns:
    - technicians
    - case
    - month: {type: bigint, means: 'The month of the year, from 1 to 12'}
    - saving_per_mw
    - low
    - high
    - is_converged

night_shift_weeks:
  description: One row per night crew and replayed week.
  step: night_shifts
  columns:
    - technicians
    - started_at
    - lost_mwh_per_mw_by_day
    - saved_mwh_per_mw
    - availability_by_day
    - availability_gain_pp
    - nights_worked

night_shift_priors:
  description: One row per parameter and stage of the night-shift model.
  step: night_shifts
  columns:
    - measure
    - parameter
    - stage
    - mean: {means: The mean of the parameter}
    - low
    - high
    - conflicts
    - is_converged

night_shift_checks:
  description: One row per month's predictive check.
  step: night_shifts
  columns:
    - predicted
    - low
    - high
    - measure
    - month: {type: bigint, means: 'The month of the year, from 1 to 12'}
    - observed
    - is_converged

work_list:
  description: One row per job, in order of the cost of waiting.
  step: work_list
  columns:
    - rank
    - turbine
    - component
    - action: {means: What to do}
    - reason
    - due_by
    - cost_of_waiting
    - p_window
    - expected_wait_days
    - trip
    - sources
    - work_order
    - p_failure: {means: 'The chance of a failure within 30 days, where a model gives one'}
    - job
    - is_overdue
    - is_mandatory
    - is_impossible
    - is_urgent
    - last_answer
    - planned_on
    - p_workable: {means: 'The chance that the weather allows all its visits on their planned days'}

answered_jobs:
  description: One row per answer of the site's, and per inspection or closed order that answers a standing finding.
  step: work_list
  columns:
    - job
    - turbine
    - component
    - decision
    - decided_at
    - until
    - note
    - author
    - returns_when
    - status: {means: 'off_the_list, repair, postponed, came_back, replaced by a later answer, or unknown_job'}
    - given_by

answers:
  description: One row per decision, inspection for a fault, and closed repair.
  is_published: false
  columns:
    - job
    - turbine: {means: 'The turbine; empty if the job names none'}
    - subject
    - assembly: {means: For an order that answers the log's codes of an assembly}
    - decision
    - decided_at
    - applies_to
    - until
    - note
    - author
    - given_by
    - file
    - line

log_warnings:
  description: One row per turbine, code and spell in which a warning stood for a day or more, or still stands.
  columns:
    - turbine
    - code: {means: The warning's code}
    - message
    - assembly
    - started_at
    - ended_at
    - is_standing: {means: Whether it stood at the end of the data}

fault_stops:
  description: One row per stop that a turbine's own fault began.
  is_published: false
  columns: [turbine, started_at, duration_h, code, message, assembly, material_cost]

cap_hours:
  description: One row per turbine that was derated in the last six weeks, and hour of the day.
  is_published: false
  columns: [turbine, local_hour, held_days, free_days]

plan_days:
  description: One row per working day of the week's plan, with the weather in its shift.
  step: work_list
  columns:
    - day
    - wind_speed_ms: {means: The highest wind at the hub}
    - is_wind_forecast
    - wave_height_m: {means: The highest significant wave height}
    - is_wave_forecast
    - high_water_at

week_plan:
  description: One row per visit that is planned for the next seven days.
  step: work_list
  columns:
    - day
    - vehicle
    - turbine
    - component
    - action: {means: What to do}
    - technicians: {means: The size of the team}
    - hours: {means: The hours of work on this visit}
    - p_workable
    - trip
    - rank: {means: The job's place in the work list}
    - visit
    - visits: {means: How many visits the job takes}
    - job
    - team

unplanned_jobs:
  description: One row per job of the work list that is not in the week's plan.
  step: work_list
  columns:
    - rank: {means: The job's place in the work list}
    - turbine
    - component
    - action: {means: What to do}
    - needs_crane
    - reason
    - job

scorecard:
  description: How each forecast did on the farm's own past, beside a plain rule.
  step: scorecard
  columns:
    - question
    - method: {label: Method, means: The method in use}
    - measure
    - score
    - baseline
    - baseline_score
    - cases
    - verdict: {means: 'better, worse, no_clear_difference or too_few_cases'}

year_ahead:
  description: One row per subject and measure, for the next twelve months if no part is replaced before it fails.
  step: year_ahead
  columns:
    - subject: {means: 'A component, an assembly, `unassigned`, `scheduled_work`, `other_stops`, or `all` for the farm'}
    - measure: {means: 'failures, replacements, cost (of parts), down_h, lost_energy_mwh, availability or compensation'}
    - expected: {means: 'The mean, in the measure''s unit'}
    - low
    - high
    - rests_on: {means: The record or the life model that gives it}
    - starts_on: {means: 'The first day of the twelve months, which is the last Monday in the data'}

wear_years:
  description: One row per wearing component, measure and each of the next five years, and one for all five.
  step: year_ahead
  columns:
    - component
    - from_year
    - to_year
    - measure: {means: 'replacements, or cost (of parts)'}
    - expected: {means: 'The mean, in the measure''s unit'}
    - low
    - high
    - model
    - caution: {means: 'What its life model lacks, if anything'}

wear_replacements:
  description: One row per past replacement that a life model stands for in the year ahead, and that no rate counts.
  step: year_ahead
  columns:
    - component
    - turbine
    - started_at
    - down_h

spares:
  description: One row per part with a lead time, and stock.
  step: year_ahead
  columns:
    - component: {means: 'The component or the assembly, as `spares` names it'}
    - lead_time_days
    - stock
    - p_enough
    - is_advised: {means: Whether it is the least stock that has the chosen chance}
    - is_held
    - rests_on: {means: The record or the life model that gives it}

campaigns:
  description: One row per part that should be replaced before it fails, in the next twelve months.
  step: year_ahead
  columns:
    - campaign
    - starts_on
    - order_by
    - turbine
    - component
    - p_fails_before
    - expected_saving
    - saving_on_single_calls
    - crane
    - crane_days
    - life_left_years
    - planned_cost
    - early_failure_cost

service_months:
  description: One row for each of the next twelve calendar months.
  step: year_ahead
  columns:
    - month
    - lost_revenue_per_service
    - workable_share
    - services
    - weather_cost_per_service
    - hazard_cost_per_service
    - cost_per_service
    - most_services
    - routine
