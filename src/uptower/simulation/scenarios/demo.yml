# A made-up offshore farm. Its rates of repair are near those of Carroll et al. 2016, but its gearboxes and generators are
# sounder than those early ones. Its main bearings and blades wear out early, as with a serial defect.
name: Demo Bank
years: 3
start: 2022-01-01
timezone: Europe/London
seed: 7
price_per_mwh: 120

site: {turbines: 30, rated_power_kw: 6000, distance_km: 25, tidal_turbines: 8}
weather: {mean_wind_ms: 9.5, mean_wave_m: 1.15}
day_shift: {start: "07:00", end: "19:00", technicians: 14, cost_per_technician_year: 80000}
night_shift: {months: [11, 12, 1, 2], technicians: 6, cost_per_night: 1200}
crew_vessels: {count: 2, day_rate: 1750}
charters:
  jack-up: {mobilisation_days: 14, charter_days: 14, wave_limit_m: 2, wind_limit_ms: 12, round_the_clock: true, day_rate: 100000}

hazard:
  shape: 0.85
  frailty_sd: 0.35
  winter_ratio: 1.4
  after_service: [[0, 2.2], [2, 1.8], [8, 1], [30, 0.6], [140, 1]]

failures:
  Manual restart: {per_year: 2, hours: 1.5, technicians: 2}
  Top up coolant: {per_year: 0.6, hours: 3, technicians: 2, parts_cost: 150, assembly: cooling_system}
  Repair pitch system: {per_year: 0.5, hours: 7, technicians: 2, parts_cost: 600, assembly: pitch_system}
  Replace hydraulic hose: {per_year: 0.4, hours: 4, technicians: 2, parts_cost: 250, assembly: hydraulic_group}
  Replace contactor: {per_year: 0.4, hours: 4, technicians: 2, parts_cost: 300, assembly: power_protection_unit}
  Repair wiring: {per_year: 0.4, hours: 5, technicians: 2, parts_cost: 100, assembly: auxiliary_cabling}
  Replace controller card: {per_year: 0.4, hours: 5, technicians: 2, parts_cost: 800, assembly: controller}
  Repair safety chain:
    {per_year: 0.35, hours: 2, technicians: 2, parts_cost: 150, assembly: emergency_control_and_communication}
  Replace anemometer: {per_year: 0.3, hours: 2, technicians: 2, parts_cost: 800, assembly: meteorological_station}
  Adjust brake: {per_year: 0.5, hours: 4, technicians: 2, parts_cost: 200, assembly: mechanical_brake}
  Repair hub hatch: {per_year: 0.2, hours: 6, technicians: 2, parts_cost: 200, assembly: hub}
  Repair yaw drive: {per_year: 0.2, hours: 5, technicians: 2, parts_cost: 400, assembly: yaw_system}
  Change generator brushes:
    {per_year: 0.25, hours: 4, technicians: 2, parts_cost: 200, assembly: generator, shows_in_signals: false}
  Change gearbox oil filter:
    {per_year: 0.1, hours: 4, technicians: 2, parts_cost: 150, assembly: gearbox, shows_in_signals: false}
  Replace pitch cylinder: {per_year: 0.18, hours: 16, technicians: 3, parts_cost: 2500, assembly: pitch_system}
  Replace converter module: {per_year: 0.16, hours: 14, technicians: 3, parts_cost: 6000, assembly: frequency_converter}
  Repair generator: {per_year: 0.2, hours: 22, technicians: 3, parts_cost: 5000, assembly: generator}
  Repair gearbox: {per_year: 0.09, hours: 22, technicians: 4, parts_cost: 20000, assembly: gearbox}
  Replace main bearing:
    {per_year: 0.2, life_shape: 3.5, hours: 50, technicians: 5, parts_cost: 250000, vessel: jack-up, assembly: main_bearing}
  Replace blade:
    {per_year: 0.13, life_shape: 2.5, hours: 30, technicians: 5, parts_cost: 200000, vessel: jack-up, assembly: blades}

scheduled:
  Annual service: {kind: annual_service, months: [4, 9], hours: 40, technicians: 3, parts_cost: 15000}
  Statutory inspection: {kind: inspection, per_year: 2, hours: 4, technicians: 2}
  Converter software update: {kind: retrofit, months: [3, 5], only_in_year: 2, hours: 3, technicians: 2}

exports:
  curtailment: {per_year: 24, hours: 8, cap: 0.4}
  spells:
    - {kind: underperformance, turbine: 15, starts_on: 2023-09-01, days: 90, share: 0.08, pitch_deg: 2}
    - {kind: anemometer_drift, turbine: 22, starts_on: 2024-02-01, days: 75, share: 0.06}
    - {kind: derating, turbine: 9, starts_on: 2024-11-18, days: 200, share: 0.6}
  night_modes:
    - {turbine: 30, starts_on: 2022-08-15, days: 45, share: 0.5}
  retrofits:
    Vortex generators: {turbines: [2, 5, 13, 17, 26, 29], done_on: 2023-10-16, gain: 0.04, assembly: blades}
    Yaw alignment kit: {turbines: [4, 11, 19, 24], done_on: 2024-03-11, assembly: yaw_system}
  routines:
    statutory_inspection: {every_months: 6, early_days: 14, is_mandatory: true}
  spares:
    main_bearing: {lead_time_days: 90, in_stock: 3}
    blades: {lead_time_days: 120, in_stock: 2}
    frequency_converter: {lead_time_days: 42}
  budget_availability: 0.95
  price_swing: 0.25
  electrical_loss: 0.025
  forecast_days: 8
  contracts:
    Service agreement:
      guarantee: 0.97
      service_allowance_h: 60
      compensation: {per_mwh: 90, cap: 2000000}
