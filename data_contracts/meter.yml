description: The farm's net export at its meter, by interval or by month.
listed_at: 12
key: [time]
on_conflict: last_row
is_series: true
may_be_tariff: true
one_of: [energy_mwh]
columns:
  time:
    type: time
    required: true
    may_be_month: true
    description: The start of its interval, or its month
    aliases: [timestamp, date, datetime, date and time, from, start]
    last_aliases: [start time, start date, settlement date, month, monat, period]
  energy_mwh:
    type: number
    unit: MWh
    range: [-100000, 10000000]
    description: The energy exported in it, less what was imported
    aliases: [energy, net energy, net export, export, exported energy, metered energy, meter, production]
    resembles: '^(?!.*(import|bezug|consum|react|blind|varh|loss|budget)).*([kmg]wh|energ|export|einspeis)'
    is_a_mean: false
