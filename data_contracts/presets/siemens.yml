description: Tables of a Siemens WPS database
tables:
  scada:
    # tblSCTurGrid, tblSCTurbine, tblSCTurTemp and tblSCTurFlag. Any of them may be missing.
    headings:
      - TimeStamp
      - StationId
      - wtc_ActPower_mean | wtc_AcWindSp_mean | wtc_AmbieTmp_mean | wtc_ScReToOp_timeon | wtc_ScTurSto_timeon
    assumes: >-
      A commanded stop (wtc_ScComSto_timeon) is taken for a requested shutdown, which does not count against technical
      availability. Service stops may be commanded too: if they are at this site, add
      `columns: {scheduled_maintenance_s: wtc_ScComSto_timeon, requested_shutdown_s: null}`.
    settings:
      timezone: UTC
      stamp: end
      interval_s: 600
      aliases:
        turbine: StationId
        time: TimeStamp
        power_kw: wtc_ActPower_mean
        setpoint_kw: wtc_PowerRef_endvalue
        wind_speed_ms: wtc_AcWindSp_mean
        rotor_speed_rpm: wtc_MainSRpm_mean
        pitch_deg: wtc_PitcPosA_mean
        wind_direction_deg: wtc_ActualWindDirection_mean
        ambient_temp_c: wtc_AmbieTmp_mean
        ready_s: wtc_ScReToOp_timeon
        forced_outage_s: wtc_ScTurSto_timeon
        out_of_electrical_specification_s: wtc_ScGrdSto_timeon
        out_of_environmental_specification_s: wtc_ScEnvSto_timeon
        requested_shutdown_s: wtc_ScComSto_timeon
        wind_in_range_s: wtc_ScWindIR_timeon
      units: {ready_s: s}
  events:
    # tblAlarmLog. Its texts, and which alarms stop a turbine, are in a list of their own, for `lookups`.
    headings: [TimeOn, TimeOff, StationNr, Alarmcode]
    settings:
      timezone: UTC
      aliases: {turbine: StationNr, started_at: TimeOn, ended_at: TimeOff, code: Alarmcode}
leave_out:
  - headings: [TimeStamp]
    file_name: '(?i)\btbl(?!SCTur(Grid|bine|Temp|Flag)|AlarmLog)[^/]*$'
    because: it is a table of the database that no analysis needs
