timezone: UTC
sources:
  turbines: [{path: turbines.csv}]
  scada: [{database: "sqlite:///site.db", query: select * from readings}]
  events: [{database: "sqlite:///site.db", query: select * from log}]
