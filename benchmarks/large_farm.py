"""Writes a simulated farm of any number of turbines, with 4.5 years of SCADA, for timing."""

from pathlib import Path

from uptower.support.sql import connect, literal

SLOTS, STOP_EVERY = 236_520, 700
FARM = """name: Simulated farm for timing
simulated: true
timezone: UTC
memory_limit: {memory}
sources:
  turbines: [{{path: turbines.csv}}]
  events: [{{path: events.csv, period: [2020-01-01, 2024-07-02]}}]
  scada: [{{path: scada/*.csv}}]
"""
READINGS = "*"
COLD_READINGS = """
    * replace (round(ambient_temp_c - 7, 1) as ambient_temp_c, round(power_kw * (1 - hash(time, turbine) % 50 / 1000)
        * if(turbine like '%7' and time between '2022-05-01' and '2022-08-01', 0.9, 1), 1) as power_kw),
    round(greatest(wind_speed_ms - 12, 0) * 2, 1) as pitch_deg, epoch(time) // 900 % 360 as wind_direction_deg"""
"""It freezes for two fifths of the time, and a tenth of the turbines have a weak summer."""


def write_scada(path: Path, turbines: int, first: int, slots: int, readings: str = READINGS) -> None:
    connect().sql(f"""
        copy (select {readings} from (
            select 'T' || number as turbine, timestamp '2020-01-01' + to_minutes(10 * slot) as time,
                if((slot + 37 * number) % {STOP_EVERY} < 12, 0, round(4000 * least(1, (wind / 12)^3), 1)) as power_kw,
                round(wind, 2) as wind_speed_ms, round(10 - 8 * cos(slot / 8371) + hash(slot) % 9 / 10, 1) as ambient_temp_c
            from (
                select range // {slots} as number, {first} + range % {slots} as slot,
                    8.5 + 3 * sin(slot / 97) + 2 * sin(slot / 611) + hash(range) % 100 / 200 as wind
                from range({turbines * slots}))
        )) to {literal(path)}""")


def write_farm(folder: Path, turbines: int, readings: str = READINGS) -> None:
    (folder / "scada").mkdir(parents=True)
    (folder / "farm.yml").write_text(FARM.format(memory="4GB" if turbines <= 100 else "8GB"))
    write_scada(folder / "scada" / "history.csv", turbines, 0, SLOTS, readings)
    connect().sql(f"""
        copy (
            select 'T' || range as turbine, 4000 as rated_power_kw, 54 + range // 10 / 100 as latitude, range % 10 / 60 as longitude
            from range({turbines})
        ) to {literal(folder / "turbines.csv")};
        copy (
            select 'T' || number as turbine, timestamp '2020-01-01' + to_minutes(10 * slot) as started_at,
                started_at + interval 2 hour as ended_at, 'Pitch fault' as message,
                if(hash(number, slot) % 8 = 0, 'Forced outage', 'Scheduled maintenance') as iec_category
            from (select {STOP_EVERY} * stop - 37 * number % {STOP_EVERY} as slot, number
                  from range({turbines}) as a(number), range({SLOTS // STOP_EVERY + 2}) as b(stop))
            where slot between 0 and {SLOTS - 12}
        ) to {literal(folder / "events.csv")}""")


def append_day(source: Path, turbines: int) -> None:
    write_scada(day := source.with_suffix(".day"), turbines, SLOTS, 144)
    with source.open("a") as history:
        history.write(day.read_text().partition("\n")[2])
