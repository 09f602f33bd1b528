description: Changes to turbines whose effect is to be measured, such as a retrofit or a new controller setting.
listed_at: 14
key: [name, turbine, started_at]
on_conflict: last_row
ordered: [started_at, ended_at]
every_row_counts: true
may_be_empty: true
columns:
  name: {type: text, required: true, description: What was changed. Rows with the same name are pooled, aliases: [change, retrofit, upgrade, modification]}
  turbine: {type: turbine, required: true, may_be_all: true, description: "The turbine, or `all`"}
  started_at: {type: time, required: true, description: When the work began, aliases: [start, started, start time, start date, date, from]}
  ended_at: {type: time, is_end: true, description: When it was finished. The days of the work count on neither side, aliases: [end, ended, end time, end date, completed, finished, to]}
  assembly: {type: text, description: "The part that it is to help. Without one, all the turbine's faults count", aliases: [component]}
