description: The price of energy, each in force until the next row.
listed_at: 10
key: [time]
on_conflict: last_row
columns:
  time: {type: time, required: true, description: From when, aliases: [timestamp, date, datetime, date and time, from, valid from, start]}
  price_per_mwh:
    type: number
    required: true
    unit: currency/MWh
    range: [-100000, 1000000]
    description: The price
    aliases: [price, energy price, spot price, day-ahead price, tariff]
