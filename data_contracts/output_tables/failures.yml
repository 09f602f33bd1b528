assembly_downtime:
  description: Forced-outage hours and lost energy by assembly or other cause.
  data_tests:
    - {same_total: {name: assemblies_hold_all_forced_outage, arguments: {total: sum(forced_outage_h), other: ref('downtime_catalogue'), other_total: sum(forced_outage_h)}}}
  columns:
    - assembly
    - subsystem
    - events
    - forced_outage_h
    - lost_energy_mwh
    - lost_energy_unknown_h

exposure:
  description: 'One row per failure definition and turbine: the time over which its failures are counted.'
  is_published: false
  columns:
    - definition
    - turbine
    - observed_h
    - up_h

failure_definitions:
  description: Each failure definition's rules, and what the data lacks for it.
  data_tests:
    - {holds: {name: supported_definitions_have_a_period, arguments: {condition: lacks is not null or counted_to is not null}}}
  columns:
    - definition
    - counts
    - either_transfer
    - with_opportunistic
    - with_balance_of_plant
    - without_retrofit_or_service
    - without_fault_finding
    - without_unassigned
    - per_assembly
    - min_downtime_h
    - min_repair_h
    - grouping_h
    - group_same_procedure
    - lacks
    - is_chosen
    - counted_from
    - counted_to
    - without_outside_causes

failure_gaps:
  description: One row per gap from the end of a failure to the next one, or to the end of observation.
  columns:
    - turbine
    - started_at
    - ended_at
    - is_failure
    - duration_days

failure_sensitivity:
  description: Failure counts, rates and availability as each of the three limits is swept.
  columns:
    - definition
    - limit
    - value
    - failures
    - rate_per_year
    - availability

failures:
  description: One row per definition and failure. `is_chosen` marks the definition that feeds the models.
  columns:
    - definition
    - turbine
    - started_at
    - ended_at
    - event_id
    - events
    - downtime_h
    - active_repair_h
    - lost_energy_mwh
    - assembly
    - is_chosen
    - lost_energy_unknown_h
    - repair_class
    - severity_by_cost

outside_stops:
  description: One row per cause of forced outage that is no component, and so no `fault_episode`.
  columns:
    - cause
    - events
    - turbines
    - forced_outage_h
    - lost_energy_mwh
    - lost_energy_unknown_h

published_rates:
  description: One row per assembly, with the rates that Carroll et al. 2016 give its group of parts.
  is_published: false
  columns:
    - assembly
    - part_group
    - published_minor
    - published_major
    - published_replacement
    - published_per_year
    - is_offshore

risk_days:
  description: One row per turbine and day, with what the forecast of failures learns from.
  is_published: false
  columns:
    - turbine
    - utc_day
    - has_failure
    - warnings
    - has_trip
    - has_service
    - is_down

time_to_event:
  description: One row per gap between interventions, for the turbine and again for each assembly.
  data_tests:
    - {holds: {name: gaps_have_length, arguments: {condition: duration_days > 0}}}
  columns:
    - assembly: {means: The assembly; empty for the gaps of the whole turbine}
    - turbine
    - started_at
    - ended_at
    - duration_days
    - is_failure
    - follows
    - year
    - month: {type: bigint, means: 'The month of the year, from 1 to 12'}

unmatched_texts:
  description: Texts that no assembly rule matches, ranked by downtime.
  columns:
    - place
    - field
    - wording
    - occurrences
    - downtime_h

failure_rates:
  description: One row per failure definition that the data supports.
  step: failure_rates
  columns:
    - definition
    - failures
    - turbine_years
    - rate_per_year
    - low
    - high

assembly_failure_rates:
  description: 'One row per assembly: its failure rate under the chosen definition.'
  step: failure_rates
  columns:
    - assembly
    - failures
    - turbine_years
    - rate_per_year
    - low
    - high

assembly_rates_by_definition:
  description: One row per definition and assembly.
  step: failure_rates
  columns:
    - definition
    - assembly
    - failures
    - turbine_years
    - rate_per_year
    - low
    - high

assembly_rates_by_class:
  description: One row per assembly and class of repair, under the chosen definition.
  step: failure_rates
  columns:
    - assembly
    - repair_class
    - failures
    - turbine_years
    - rate_per_year
    - low
    - high

published_comparison:
  description: One row per group of parts, and one for the whole turbine, beside the second-hand figures of Carroll et al. 2016.
  step: published_comparison
  columns:
    - part_group
    - failures
    - turbine_years
    - rate_per_year
    - low
    - high
    - minor_per_year
    - major_per_year
    - replacement_per_year
    - published_per_year
    - published_minor
    - published_major
    - published_replacement
    - verdict: {means: "Against the published rate: higher, lower, no_clear_difference or too_many_unassigned"}
    - expected_per_year
    - expected_low
    - expected_high

survival_fits:
  description: One row per parameter of the exponential and Weibull fits of the time between failures.
  step: survival_fits
  columns:
    - model
    - parameter
    - estimate
    - low
    - high
    - log_likelihood
    - aic

survival_curves:
  description: One row per point on the Kaplan-Meier curve and on each fitted one.
  step: survival_fits
  columns:
    - model
    - days: {type: double, means: The time since the last failure}
    - survival
    - low
    - high

tidal_comparison:
  description: One row per measure that is compared between tidally restricted turbines and the rest.
  step: tidal_comparison
  columns:
    - measure
    - restricted
    - rest
    - difference
    - low
    - high

tidal_by_work:
  description: One row per measure and kind of work or class of repair, for tidally restricted turbines and the rest.
  step: tidal_comparison
  columns:
    - grouped_by
    - label
    - measure
    - restricted
    - rest
    - difference
    - low
    - high
    - restricted_median
    - rest_median
    - restricted_cases
    - rest_cases

hazard_effects:
  description: One row per term of the hazard model.
  step: hazard
  columns:
    - term
    - mean
    - low
    - high
    - is_converged

hazard_curves:
  description: One row per kind of work and day after it.
  step: hazard
  columns:
    - effect
    - days_since
    - hazard_ratio
    - low
    - high
    - is_converged

hazard_spells:
  description: One row per spell of raised or lowered hazard after a kind of work.
  step: hazard
  columns:
    - effect
    - direction
    - from_day: {type: double, unit: days, means: 'The first day of the spell, from the work'}
    - to_day
    - crosses_one_on_day
    - peak_day
    - hazard_ratio: {means: 'The hazard on the peak day, as a multiple of the usual one'}
    - low
    - high
    - is_converged

frailties:
  description: One row per turbine, and per row of turbines.
  step: hazard
  columns:
    - level
    - name
    - frailty
    - low
    - high
    - is_converged

failure_forecast:
  description: One row per turbine and horizon of 7 or 30 days.
  step: forecast
  columns:
    - turbine
    - as_of
    - days: {means: The horizon}
    - p_failure
    - low
    - high
    - is_converged
    - method: {means: 'What gave it: risk_model, past_share or constant_rate'}

forecast_terms:
  description: One row per term of the risk model.
  step: forecast
  columns:
    - term
    - hazard_ratio: {means: The multiple of the risk for one unit of the term}
    - low
    - high

hazard_survival:
  description: One row per point on the observed survival curve and on the model's.
  step: hazard
  columns:
    - model
    - days: {type: double, means: The time since the gap began}
    - survival
    - low
    - high

hazard_cross_checks:
  description: One row per estimate by lifelines, to compare with the model's.
  step: hazard
  columns:
    - estimate
    - low
    - high
    - model
    - term
    - proportional_hazards_p

hazard_selection:
  description: One row per compared model, where `hazard.select` is on.
  step: hazard
  columns:
    - stage: {means: 'The pass of the search: forward or backward'}
    - term
    - option
    - elpd
    - elpd_difference
    - difference_se
    - high_pareto_k
    - is_converged
    - is_chosen: {means: Whether this option was kept}

assembly_hazard_effects:
  description: One row per term, for each of `hazard.assemblies`.
  step: hazard
  columns:
    - term
    - mean
    - low
    - high
    - assembly
    - is_converged

assembly_hazard_curves:
  description: One row per kind of work and day after it, for each of `hazard.assemblies`.
  step: hazard
  columns:
    - effect
    - days_since
    - hazard_ratio
    - low
    - high
    - assembly
    - is_converged
