description: One row per entry of a turbine's status or alarm log.
listed_at: 3
key: [turbine, started_at, code, message]
on_conflict: last_file
ordered: [started_at, ended_at]
is_continuous: true
columns:
  turbine: {type: turbine, required: true, may_be_all: true, description: "The turbine, or `all` or a name for the whole site"}
  started_at:
    type: time
    required: true
    description: When the state began
    aliases: [start, started, start time, start date, timestamp start, time on, from, time, timestamp]
  ended_at:
    type: time
    is_end: true
    description: When it ended; empty while it lasts
    aliases: [end, ended, end time, end date, timestamp end, time off, to]
  duration_s:
    type: duration
    unit: s
    description: How long it lasted; read in place of `ended_at`
    aliases: [duration, length, downtime, stop duration, alarm duration, elapsed, elapsed time, dauer, duracion, duración, durée]
  code: {type: text, description: The status or alarm code, aliases: [alarm code, status code, error code, event code, state code, state no, state number]}
  message: {type: text, description: Its text, aliases: [description, alarm text, alarm, text, status text]}
  is_stop:
    type: boolean
    description: Whether the turbine stood still. If not given it did, unless the category says that it was generating
    aliases: [stop, stopping]
    values:
      "true": [stop, stopped, fault, error, alarm, trip, stopp, störung, fehler]
      "false": [warning, informational, information, info, communication, curtailment, warnung, hinweis]
  is_warning:
    type: boolean
    is_detail: true
    description: Whether a row that is no stop is a warning, and not mere information. If not given, its status says
  is_cleared:
    type: boolean
    description: For a journal with a row when an alarm comes and another when it goes, whether this is the latter
    values:
      "true": [cleared, clear, inactive, reset, "off", gone, geht, gegangen]
      "false": [active, raised, set, "on", came, kommt, gekommen]
  is_restart:
    type: boolean
    description: Whether the row says that the turbine runs again. Where a log has such rows, they end its stops
  running_loss:
    type: category
    description: Whose cap on power the row tells of. If not given, its status, category and text say
    values:
      curtailment: [curtailed]
      derating: [derated]
  iec_category:
    type: category
    description: The IEC 61400-26 category
    aliases: [iec]
    values:
      generating: [full performance, partial performance, derated, degraded, in service, ready standby]
      technical_standby: []
      out_of_environmental_specification: [out of environmental spec, calm winds, other environmental]
      requested_shutdown: [curtailment, curtailed]
      out_of_electrical_specification: [out of electrical spec]
      scheduled_maintenance: []
      planned_corrective_action: [planned corrective actions]
      forced_outage: []
      suspended: []
      force_majeure: []
      information_unavailable: []
      unclassified: []
