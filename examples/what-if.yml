# What would the demo farm gain from another vessel, or from night shifts? Run `make demo` first.
name: As it is
years: 5
price_per_mwh: 120
from_farm: {path: ../demo}  # its failure rates, repair times, power curve and weather

site: {turbines: 30, rated_power_kw: 6000, distance_km: 25}
day_shift: {technicians: 14, cost_per_technician_year: 80000}
crew_vessels: {count: 1, day_rate: 1750}
charters:
  jack-up: {mobilisation_days: 14, charter_days: 14, wave_limit_m: 2, round_the_clock: true, day_rate: 100000}
scheduled:
  service: {kind: annual_service, months: [4, 9], hours: 24, technicians: 3}

variants:
  Two vessels: {crew_vessels: {count: 2}}
  Winter nights: {night_shift: {months: [11, 12, 1, 2], technicians: 6, cost_per_night: 1200}}
