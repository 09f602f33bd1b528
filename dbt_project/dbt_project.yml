name: uptower
profile: uptower
config-version: 2

flags:
  send_anonymous_usage_stats: false

# The thresholds that several models share. One that a single model uses is set at the top of that model.
# A `_share` is a share of rated power.
vars:
  idle_share: 0.001  # a turbine that makes no more than this makes nothing
  sure_power_share: 0.01  # more than this is no meter's offset: it can overrule a log, and signals are read at it
  near_rated_share: 0.9  # from here on the power curve is flat
  lowest_cap_share: 0.02  # less is a stop or a calm
  highest_cap_share: 0.96  # more is rated power
  cap_tolerance_share: 0.02  # how far a held turbine's mean power strays from its cap
  off_curve_share: 0.03  # power is clearly off a curve only by more than this
  storm_stop_wind_ms: 20  # from this wind on, a healthy turbine may stop
  storm_control_wind_ms: 22  # beyond this wind, one that still runs eases off on purpose, so low power shows no cap
  partial_load_share: 0.6  # up to here, a sound turbine holds its blades at one angle
  off_pitch_deg: 0.75  # its pitch is clearly off by this much
  freezing_c: 1  # ice may form at this temperature or below (IEA Wind Task 19)
  ice_free_c: 3  # above this there is none
  least_cold_h: 6  # a turbine with fewer freezing hours in four weeks is not searched for ice
  least_bin_slots: 3  # a wind speed bin with fewer gives no point of a curve
  least_compared_h: 1  # a day with less wind, in full-load hours, says too little of a turbine's curve
  nearest_neighbours: 4  # so many turbines may stand in for a stopped one
  shortest_slot_s: 600  # faster data is averaged to this
  longest_dropout_s: 300  # in such data, the last reading holds over a gap as short as this
  longest_step_intervals: 1.1  # a reading may come this late by a logger's jitter, with no gap before it
  short_gap_s: 7200  # a gap in SCADA that is no longer, with the turbine stopped on both sides, is part of that stop
  shortest_month_s: 2332800  # 27 days: a series with a step as long is by calendar months
  wind_shear: 0.142857142857  # the exponent, a seventh, of the power law that takes a wind to another height
  late_end_days: 30  # an end this long after the last row of its log is not credible

on-run-start: "{{ forget_built_models() }}"

models:
  uptower:
    staging:
      +materialized: view_in_place
    # These folders are a chain, in this order: see docs/architecture.md. Each is a dbt group, so that dbt refuses a
    # `ref` from outside to any model but those that its `interface.yml` lists.
    intermediate:
      +materialized: in_place
      +access: private
      grid: {+group: grid}
      stops: {+group: stops}
      work: {+group: work}
      energy: {+group: energy}
      failures: {+group: failures}
      condition: {+group: condition}
      doubts: {+group: doubts}
      contracts: {+group: contracts}
      books: {+group: books}
    marts:
      +materialized: in_place

seeds:
  uptower:
    +fast: false  # the fast loader takes a path with a quote or a bracket in it for SQL or a pattern
