from datetime import datetime

from support import ingest, rows, write_farm

PREAMBLE = """# This file was exported by Greenbyte at 2023-06-15 12:00:00.
#
# Turbine: a 1
# Turbine type: Made up
# Time zone: Europe/Stockholm
# Time interval: 2023-01-01 00:00:00 - 2024-01-01 00:00:00 (365 days)
#
# a 1 Sum production: 1 kWh
#
"""


def test_status_log_takes_its_turbine_zone_and_period_from_the_lines_above_the_header(tmp_path):
    log = f"""{PREAMBLE}Timestamp start,Timestamp end,Duration,Status,Code,Message,Comment,IEC category
2023-01-05 10:00:00,2023-01-05 11:00:00,01:00:00,Stop,7,Trip,,Forced outage
2023-01-06 10:00:00,-,-,Warning,8,Warm,,Forced outage
"""
    warehouse = ingest(write_farm(tmp_path, {"events": {"format": "greenbyte"}}, events=log), "events")
    assert rows(warehouse, "select turbine, started_at, is_stop, iec_category, line from raw.events order by line") == [
        ("A01", datetime(2023, 1, 5, 9), True, "forced_outage", 11),
        ("A01", datetime(2023, 1, 6, 9), False, "forced_outage", 12),
    ]
    period = rows(warehouse, "select period_start, period_end from raw.events_files")
    assert period == [(datetime(2022, 12, 31, 23), datetime(2023, 6, 15, 10))]


def test_scada_export_is_recognised_and_its_mean_columns_are_chosen(tmp_path):
    scada = f"""{PREAMBLE}# Date and time,"Wind speed, Maximum (m/s)",Wind speed (m/s),"Power, Minimum (kW)",Power (kW)
2023-01-01 01:00:00,12,8.5,100,900.5
2023-01-01 01:10:00,NaN,NaN,NaN,NaN
"""
    warehouse = ingest(write_farm(tmp_path, scada=scada), "scada")
    assert rows(warehouse, "select turbine, time, wind_speed_ms, power_kw from raw.scada order by line") == [
        ("A01", datetime(2023, 1, 1), 8.5, 900.5),
        ("A01", datetime(2023, 1, 1, 0, 10), None, None),
    ]
