description: One row per turbine, or per period of one that was repowered. Its spelling of a name is the one that outputs use.
listed_at: 1
key: [turbine]
on_conflict: last_file
period: [commissioned_on, decommissioned_on]
every_row_counts: true
columns:
  turbine: {type: turbine, required: true, description: "The turbine's name", aliases: [name, title, id]}
  alias:
    type: text
    description: Another name or number that files know it by
    aliases: [station id, station number, station, alternative title, serial number, serial]
  rated_power_kw:
    type: number
    unit: kW
    range: [20, 50000]
    description: Nameplate power; needed where SCADA gives power
    aliases: [rated power, capacity, nominal power, rating]
    resembles: 'rated|capacity|nominal|nenn'
  latitude: {type: number, unit: deg, range: [-90, 90], description: Degrees north, aliases: [lat]}
  longitude: {type: number, unit: deg, range: [-180, 180], description: Degrees east, aliases: [lon, long, lng]}
  commissioned_on:
    type: date
    may_be_month: true
    description: First day of commercial operation; earlier time counts in no figure
    aliases: [commissioned, commissioning date, commercial operations date, cod]
  decommissioned_on:
    type: date
    may_be_month: true
    is_end: true
    description: First day out of operation; from then on, time counts in no figure
    aliases: [decommissioned, decommissioning date]
  row: {type: text, description: The row or string that it stands in, aliases: [string]}
  water_depth_m: {type: number, unit: m, range: [0, 2000], description: Water depth, aliases: [water depth, depth]}
  tidal_restriction:
    type: category
    description: How far the tide limits access
    aliases: [tidal]
    values:
      none: [unrestricted, not restricted, "no"]
      restricted: [tidally restricted, "yes"]
      severe: [severely restricted, severely tidally restricted]
  distance_to_port_km:
    type: number
    unit: km
    range: [0, 1000]
    description: Sailing distance from the base
    aliases: [distance to port]
