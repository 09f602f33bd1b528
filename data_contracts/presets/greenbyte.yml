description: Greenbyte's status logs and full SCADA export
tables:
  events:
    headings: [Timestamp start, Timestamp end, Status, Code]
    settings:
      format: greenbyte
      aliases:
        started_at: Timestamp start
        ended_at: Timestamp end
        is_stop: Status
        code: Code
        message: Message
        iec_category: IEC category
  scada:
    headings: [Date and time, Power (kW)]
    settings:
      format: greenbyte
      aliases:
        time: Date and time
        power_kw: Power (kW)
        setpoint_kw: Turbine Power setpoint (kW)
        wind_speed_ms: Wind speed (m/s)
        wind_direction_deg: Wind direction (°)
        ambient_temp_c: Nacelle ambient temperature (°C)
        rotor_speed_rpm: Rotor speed (RPM)
        pitch_deg: Blade angle (pitch position) A (°)
