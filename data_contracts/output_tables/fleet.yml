fleet_farms:
  description: 'One row per farm: its availability and its failure rate under the one definition, or its problem.'
  step: fleet
  columns:
    - farm
    - version
    - is_simulated
    - as_of
    - turbines
    - availability_time_operational
    - availability_time_technical
    - definition
    - failures
    - turbine_years
    - rate_per_year
    - low
    - high
    - problem
    - caution

fleet_assembly_rates:
  description: 'One row per assembly and farm: its own rate, and the partially pooled one.'
  step: fleet
  columns:
    - assembly
    - farm
    - failures
    - turbine_years
    - own_rate_per_year
    - rate_per_year
    - low
    - high

fleet_assembly_priors:
  description: 'One row per assembly: a new farm''s rate, and the gamma prior that it amounts to.'
  step: fleet
  columns:
    - assembly
    - rate_per_year
    - low
    - high
    - prior_failures
    - prior_years
    - median_rate_per_year
    - farms_with_failures

fleet_year_ahead:
  description: 'One row per measure and currency: the sum of the farms'' next twelve months.'
  step: fleet
  columns:
    - measure: {means: 'As in `year_ahead`, without availability'}
    - currency
    - expected: {means: 'The mean, in the measure''s unit'}
    - low
    - high
    - farms
