description: One row per task of a work order.
listed_at: 4
key: [work_order, turbine]
on_conflict: last_file
ordered: [opened_at, closed_at]
columns:
  turbine: {type: turbine, required: true, description: The turbine, may_be_location: true}
  task_type:
    type: text
    required: true
    description: The site's type of work; see `task_types`
    aliases: [work type, order type, maintenance type]
  work_order:
    type: text
    description: The order's number, which transfers refer to
    aliases: [order, order no, order number, work order no, work order number, wo, wonum, wo no, wo number, order id, work order id]
  procedure: {type: text, description: The work procedure, aliases: [work procedure]}
  description: {type: text, description: Free text, aliases: [task description, short text, remarks]}
  assembly: {type: text, description: The part worked on, aliases: [component]}
  opened_at: {type: time, description: When the work began, aliases: [opened, start, started, start time, start date]}
  closed_at: {type: time, is_end: true, description: When it ended, aliases: [closed, end, completed, end time, end date]}
  due_by:
    type: date
    is_end: true
    is_detail: true
    description: The day by which an open order must be done
    aliases: [due, due date, due on, deadline, target finish, latest finish, finish no later than, required by]
  not_before: {type: date, is_detail: true, description: The first day on which it may be, aliases: [earliest start, start no earlier than]}
  planned_h:
    type: number
    range: [0, 1000]
    description: The hours that it should take on the turbine
    aliases: [planned hours, estimated hours]
  is_mandatory:
    type: boolean
    is_detail: true
    description: Whether the law, a consent or a contract sets its date. If not given, `work.mandatory_pattern` says
    aliases: [mandatory, statutory]
  material_cost:
    type: number
    unit: currency
    range: [-100000000, 100000000]
    description: Cost of the parts used; a credit is negative
    aliases: [materials, parts cost, material costs]
  currency: {type: text, description: That cost's currency, aliases: [curr, crcy, währung]}
