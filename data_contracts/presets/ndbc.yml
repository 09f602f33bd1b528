description: The text files of NOAA's National Data Buoy Center
tables:
  weather:
    headings: [YY | YYYY, MM, DD, hh, WSPD | WVHT]
    assumes: >-
      A buoy's wind is taken to be measured at 4 m, and is raised to the hub's height. The station's page gives the
      real height, for `constants: {wind_height_m: ...}`.
    settings:
      timezone: UTC
      aliases: {wind_speed_ms: WSPD, wave_height_m: WVHT}
      constants: {wind_height_m: 4}
      missing_values: [99, 999, MM]
