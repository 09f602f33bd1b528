description: Lists of orders from SAP Plant Maintenance, such as those of IW38 and IW39
tables:
  work_orders:
    headings:
      - Order | Order number | Auftrag
      - Functional Location | Functional Loc. | Funct. Location | FunctLocation | Technischer Platz | Techn. Platz
    settings:
      aliases:
        turbine: [Functional Location, Functional Loc., Funct. Location, FunctLocation, Technischer Platz, Techn. Platz]
        work_order: [Order, Order number, Auftrag]
        task_type: [Order Type, Auftragsart, Type]
        description: [Description, Short text, Kurztext]
        # What happened comes before what was planned.
        opened_at: [Actual start, Actual start date, Act. start date, Iststart, Malfunction start, Basic start date, Bas. start date, Eckstarttermin, Created on]
        closed_at: [Actual finish, Actual finish date, Act. finish date, Actual end, Actual order finish date, Istende, Malfunction end, Basic finish date, Basic fin. date, Eckendtermin]
        material_cost: [Material costs, Act. material costs, Total act. costs, Total actual costs, Actual costs, Gesamtkosten Ist, GesKosten Ist]
leave_out:
  - headings: [Notification | Meldung, Notification Type | Notifictn type | Notif.date | Notification date | Meldungsart]
    because: it lists notifications, which are neither stops nor work done
task_types:
  corrective: [PM01]
