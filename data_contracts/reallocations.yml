description: The site's corrections to the category of stopped time.
listed_at: 8
key: [turbine, started_at, ended_at, iec_category]
on_conflict: last_row
ordered: [started_at, ended_at]
every_row_counts: true
may_be_empty: true
columns:
  turbine: {type: turbine, required: true, may_be_all: true, description: "The turbine, or `all`"}
  started_at: {type: time, required: true, description: Start of the span, aliases: [start, started, start time, start date, from], last_aliases: [period]}
  ended_at: {type: time, required: true, is_end: true, description: End of the span, aliases: [end, ended, end time, end date, to, until]}
  iec_category:
    type: category
    required: true
    description: The category that its stopped time is to have
    aliases: [iec, category, new category]
    values_of: events
  reason: {type: text, description: Why, aliases: [comment, justification, note]}
  author: {type: text, description: Who decided it, aliases: [by, changed by, approved by]}
