description: The price of energy. A regular series ends one step after its last row, and a tariff holds.
listed_at: 10
key: [time]
on_conflict: last_row
is_series: true
may_be_tariff: true
one_of: [price_per_mwh]
columns:
  time:
    type: time
    required: true
    may_be_month: true
    description: From when
    aliases: [timestamp, date, datetime, date and time, from, valid from, start]
    last_aliases: [mtu, start time, start date, datum von, settlement date, delivery date, month]
  valid_until:
    type: time
    is_end: true
    description: Where a tariff's last row ends
    aliases: [valid to]
  price_per_mwh:
    type: number
    unit: currency/MWh
    range: [-100000, 1000000]
    description: The price
    aliases: [price, energy price, spot price, day-ahead price, tariff]
    resembles: 'price|preis|prix|pris|prijs|precio|tarif|/ ?[km]wh'
    is_a_mean: false
  currency: {type: text, description: "Its currency, or its unit such as ct/kWh", aliases: [unit, curr, währung]}
