description: Enercon's status logs and SCADA, and the orders of its service portal
tables:
  events:
    headings: [Time, Main Status, Sub Status, Status Text]
    settings:
      day_first: true
      state_changes: true
      aliases: {started_at: Time, code: Main Status, message: Status Text}
      states:
        - {codes: [0, 2], means: running}  # in operation, and ready in a lack of wind
        - {codes: [240], means: information}  # the remote link
        - {codes: [1], category: requested_shutdown}
        - {codes: [3], category: out_of_environmental_specification}
        - {codes: [8], category: scheduled_maintenance}
        - {codes: [60], category: out_of_electrical_specification}
        - {pattern: 'set.?point|\brtu\b', means: information}  # the park controller's
        - {pattern: '^ice detection', category: out_of_environmental_specification}
        - {pattern: '^shadow', category: requested_shutdown}
        - {pattern: '^cable twisted', category: technical_standby}
        - {category: forced_outage}
  scada:
    headings: ["WEC: ava. Power"]
    settings:
      day_first: true
      aliases:
        time: [DateTime, Time]
        power_kw: "WEC: ava. Power"
        wind_speed_ms: "WEC: ava. windspeed"
        rotor_speed_rpm: "WEC: ava. Rotation"
        pitch_deg: "WEC: ava. blade angle A"
  work_orders:
    headings: [Serial number, Order number, Date, Order type]
    settings:
      aliases: {turbine: Serial number, opened_at: Date, task_type: Order type, description: Short text}
leave_out:
  - headings: [Main Status, Sub Status]
    file_name: '(?i)(?<![a-z])rtu(?![a-z])'
    because: it is the park controller's log, which holds no turbine's stops
  - headings: [Main Warning]
    because: it is a log of warnings, which stop nothing
  - headings: [Scheduled start, Scheduled end, Maintenance type]
    because: it is a plan, whose windows are neither stops nor work done
