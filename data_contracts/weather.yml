description: The site's wind and waves. Readings that fall in the same hour are averaged.
listed_at: 6
key: [time]
on_conflict: keep_all
is_series: true
one_of: [wind_speed_ms, wave_height_m]
is_continuous: true
columns:
  time: {type: time, required: true, description: Start of the interval, aliases: [timestamp, date, datetime, date and time]}
  wind_speed_ms: {type: number, unit: m/s, range: [0, 75], description: Wind speed, aliases: [wind speed, wind], resembles: 'wind.?speed|(^|[^a-z])h?ws([^a-z]|$)'}
  wave_height_m:
    type: number
    unit: m
    range: [0, 25]
    description: Significant wave height
    aliases: [wave height, significant wave height, hs, hm0]
    resembles: 'wave.*h|swh'
