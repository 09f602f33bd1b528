description: The site's answers to the jobs of the work list.
listed_at: 13
key: [job, decided_at, decision]
on_conflict: last_row
every_row_counts: true
may_be_empty: true
unused_without: decision
columns:
  job: {type: text, required: true, description: "The job's name in the work list, such as `R2-T10/main_bearing`"}
  decision:
    type: category
    required: true
    description: The answer
    aliases: [answer]
    values:
      nothing_found: [no fault found, no fault]
      confirmed: []
      fixed: [done, repaired]
      accepted: []
      postponed: [deferred]
  decided_at: {type: time, required: true, description: When. A date stands for the end of that day, aliases: [decided, decided on, date]}
  until: {type: date, is_end: true, description: The last day on which it is accepted or postponed}
  note: {type: text, description: Why, aliases: [comment]}
  author: {type: text, description: Who answered, aliases: [by]}
