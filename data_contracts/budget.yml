description: The farm's budget, one row per month.
listed_at: 9
key: [month]
on_conflict: last_row
every_row_counts: true
columns:
  month: {type: month, required: true, description: "A date in the month, or 1 to 12 or its name for every year", aliases: [date, period, monat]}
  energy_mwh:
    type: number
    required: true
    unit: MWh
    range: [0, 10000000]
    description: The production that is budgeted, after all losses
    aliases: [budget, energy, production, energy budget, production budget, budgeted energy, budgeted production, p50]
  availability:
    type: number
    unit: share
    range: [0.01, 100]
    description: The availability that it assumes, as a share or in percent
    aliases: [availability budget, budget availability, budgeted availability]
