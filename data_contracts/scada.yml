description: One row per turbine and averaging interval.
listed_at: 2
key: [turbine, time]
on_conflict: last_row
is_series: true
one_of: [power_kw, ready_s, stopped_s, energy_counter_kwh]
is_continuous: true
columns:
  turbine: {type: turbine, required: true, description: The turbine}
  time:
    type: time
    required: true
    description: Start of the interval, or its end with `stamp`
    aliases: [timestamp, date, datetime, date and time, pc timestamp]
  power_kw:
    type: number
    unit: kW
    range: [-0.1, 1.5]
    range_relative_to: rated_power_kw
    description: Mean active power
    aliases: [power, active power, mean active power, power avg, active power avg, p avg]
    resembles: '^(?!.*(react|blind|appar|avail|verfügbar|factor|lost|supply|consum|price|preis)).*(power|pwr|leistung|puissance|potencia|^p[ _]?(avg|mean|act|atv|kw)|output.*[km]w|(produc|energy|ertrag).*[km]wh)'
    frozen_after_h: 6
  energy_counter_kwh:
    type: number
    unit: kWh
    range: [0, 1000000000000]
    description: The energy made so far, at the end of the interval; read in place of `power_kw`
    aliases: [energy counter, production counter]
    resembles: '^(?!.*(react|blind|lost|consum|import|varh)).*(energ|produc|ertrag).*(count|total|cumul|zähler)|^total.*(energy|produc)'
    is_a_mean: false
  setpoint_kw:
    type: number
    unit: kW
    range: [-0.1, 10]
    range_relative_to: rated_power_kw
    description: The most power that it was allowed to make
    aliases: [setpoint, power setpoint, active power setpoint, turbine power setpoint, power reference, power limit]
  ready_s:
    type: number
    unit: s
    range: [0, 1.01]
    range_relative_to: interval_s
    description: Seconds of the interval in which the turbine was ready to operate
    aliases: [ready, time ready, time ready to operate, seconds ready]
    resembles: '^(?!.*(data|power|leistung|[km]w|capacity|produc|energy|contract)).*(availab|verfügbar)'
  stopped_s:
    type: number
    unit: s
    range: [0, 1.01]
    range_relative_to: interval_s
    description: Seconds of the interval in which it was not; read in place of `ready_s`
    aliases: [seconds stopped, time stopped, stop time, downtime]
    resembles: '(shut.?down|stop|standstill|down).?(duration|time|sec)'
  forced_outage_s: &timer
    type: number
    unit: s
    range: [0, 1.01]
    range_relative_to: interval_s
    times_category: forced_outage
    description: Seconds stopped by a fault of its own
    aliases: [fault stop, fault time, turbine stop, error time, forced outage]
  planned_corrective_action_s:
    <<: *timer
    times_category: planned_corrective_action
    description: Seconds stopped for a planned repair
    aliases: [repair stop, planned corrective action]
  scheduled_maintenance_s:
    <<: *timer
    times_category: scheduled_maintenance
    description: Seconds stopped for service
    aliases: [service stop, service time, maintenance stop, maintenance time, scheduled maintenance]
  out_of_electrical_specification_s:
    <<: *timer
    times_category: out_of_electrical_specification
    description: Seconds stopped by the grid
    aliases: [grid stop, grid outage, grid fault time, out of electrical specification]
  requested_shutdown_s:
    <<: *timer
    times_category: requested_shutdown
    description: Seconds stopped on command
    aliases: [commanded stop, manual stop, remote stop, requested shutdown]
  out_of_environmental_specification_s:
    <<: *timer
    times_category: out_of_environmental_specification
    description: Seconds stopped by the weather
    aliases: [weather stop, environment stop, environmental stop, out of environmental specification]
  technical_standby_s:
    <<: *timer
    times_category: technical_standby
    description: Seconds stopped for a test or to untwist its cables
    aliases: [technical standby]
  wind_in_range_s:
    type: number
    unit: s
    range: [0, 1.01]
    range_relative_to: interval_s
    description: Seconds with wind enough to run; it tells a calm where there is no wind speed
    aliases: [wind in range, time wind ok]
  wind_speed_ms:
    type: number
    unit: m/s
    range: [0, 75]
    description: Mean nacelle wind speed
    aliases: [wind speed, wind, mean wind speed, wind speed avg, ws avg]
    resembles: '^(?!.*(dir|richt)).*(wind.?speed|wind.?spd|wspd|(^|[^a-z])h?ws([^a-z]|$)|windgeschw|wind.*m/s)'
    frozen_after_h: 6
  ambient_temp_c:
    type: number
    unit: C
    range: [-60, 60]
    is_temperature: true
    description: Outside temperature
    aliases: [ambient temperature, ambient temp, outdoor temperature, nacelle ambient temperature]
    resembles: '(amb|outdoor|outside|au(ß|ss)en).*temp|^ot_'
    frozen_after_h: 72
  rotor_speed_rpm:
    type: number
    unit: rpm
    range: [-1, 80]
    description: Rotor speed
    aliases: [rotor speed, rotor rpm]
    resembles: '(rotor|rtr).*(rpm|speed|drehzahl)|^drehzahl|^rs_'
  wind_direction_deg:
    type: number
    unit: deg
    range: [-180, 360]
    description: Wind direction
    aliases: [wind direction, mean wind direction]
    resembles: '^(?!.*(rel|std|dev|min|max)).*(wind.?dir|windricht|wdir)|^wa_avg'
    frozen_after_h: 24
  pitch_deg:
    type: number
    unit: deg
    range: [-20, 120]
    description: Blade pitch angle
    aliases: [pitch, pitch angle, mean pitch angle, blade angle]
    resembles: '^(?!.*(std|dev|min|max|set|ref|demand|error)).*((pitch|blade|bld).?(ang|pos)|blattwinkel)|^ba_avg'
