# The reference case of Dinwoodie et al. 2015, with its variants. Costs are in pounds.
# The study's weather record is not public, so this uses a made-up climate. To use your own:
#   weather: {record: {path: my-site.csv}, mode: replay}
name: Base
years: 10
replications: 10
price_per_mwh: 90

site: {turbines: 80, rated_power_kw: 3000, distance_km: 50}
weather: {mean_wave_m: 1.5}
day_shift: {start: "07:00", end: "19:00", technicians: 20, cost_per_technician_year: 80000}
crew_vessels: {count: 3, seats: 12, speed_knots: 20, wave_limit_m: 1.5, day_rate: 1750}
# The study gives no rules of dispatch. These bring our results near those of its four models.
dispatch: {one_job_per_team: true, whole_shifts_only: true, jobs_per_vessel: 4, each_job_mobilises: true}
grace_days: 3650  # repairs always go before services
charters:
  fsv: {mobilisation_days: 21, charter_days: 28, wave_limit_m: 1.5, day_rate: 9500}
  hlv:
    mobilisation_days: 60
    charter_days: 28
    wave_limit_m: 2
    wind_limit_ms: 10
    round_the_clock: true
    day_rate: 150000
    mobilisation_cost: 500000

failures:
  reset: {per_year: 7.5, hours: 3, technicians: 2}
  minor: {per_year: 3, hours: 7.5, technicians: 2, parts_cost: 1000}
  medium: {per_year: 0.275, hours: 22, technicians: 3, parts_cost: 18500}
  major: {per_year: 0.04, hours: 26, technicians: 4, parts_cost: 73500, vessel: fsv}
  replacement: {per_year: 0.08, hours: 52, technicians: 5, parts_cost: 334500, vessel: hlv}
scheduled:
  service: {kind: annual_service, hours: 60, technicians: 3, parts_cost: 18500}

# Each variant changes some settings, and is run on the same random numbers. `null` takes a setting away.
variants:
  No weather limits: {weather: {limits_apply: false}}
  5 CTVs: {crew_vessels: {count: 5}}
  1 CTV: {crew_vessels: {count: 1}}
  30 technicians: {day_shift: {technicians: 30}}
  10 technicians: {day_shift: {technicians: 10}}
  Half the failures:
    failures:
      {reset: {per_year: 3.75}, minor: {per_year: 1.5}, medium: {per_year: 0.1375}, major: {per_year: 0.02}, replacement: {per_year: 0.04}}
  Twice the failures:
    failures:
      {reset: {per_year: 15}, minor: {per_year: 6}, medium: {per_year: 0.55}, major: {per_year: 0.08}, replacement: {per_year: 0.16}}
  Resets only: {failures: {minor: null, medium: null, major: null, replacement: null}, scheduled: null}
  Minor repairs only: {failures: {reset: null, medium: null, major: null, replacement: null}, scheduled: null}
  Replacements only: {failures: {reset: null, minor: null, medium: null, major: null}, scheduled: null}
  Service only: {failures: null}
