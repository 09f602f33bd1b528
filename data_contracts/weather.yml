description: The site's wind and waves. Readings that fall in the same hour are averaged.
listed_at: 6
key: [time]
on_conflict: keep_all
is_series: true
one_of: [wind_speed_ms, wave_height_m]
is_continuous: true
columns:
  time: {type: time, required: true, description: Start of the interval, aliases: [timestamp, date, datetime, date and time]}
  wind_speed_ms: {type: number, unit: m/s, range: [0, 75], missing_values: [999, 9999], description: Wind speed, aliases: [wind speed, wind], resembles: 'wind.?sp(ee)?d|wspd|windgeschw|(^|[^a-z])h?ws([^a-z]|$)'}
  wave_height_m:
    type: number
    unit: m
    range: [0, 25]
    missing_values: [99, 999, 9999]
    description: Significant wave height
    aliases: [wave height, significant wave height, hs, hm0]
    resembles: 'wave.*h|swh|wvht'
  wind_height_m: {type: number, unit: m, range: [1, 300], description: 'The height of that wind, if not the hub''s', aliases: [wind height]}
