import random
from datetime import datetime, timedelta

import pytest
import yaml

from ingest.forms import TIMES, Form
from support import TURBINES, ingest, write_farm
from uptower.farm.contracts import TABLES, contract

EXTRAS = ("title rows", "blank rows", "units row", "totals row", "shouting", "leading zeros", "two columns")
FORMS = {
    "clean": Form(),
    **{
        encoding: Form(encoding=encoding, newline="\r\n") for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")
    },
    "semicolons": Form(delimiter=";"),
    "tabs": Form(delimiter="\t"),
    "decimal commas": Form(delimiter=";", decimal=",", thousands="."),
    "thousands": Form(thousands=","),
    "spaced thousands": Form(decimal=",", thousands="\N{NO-BREAK SPACE}"),
    **{name: Form(extras=frozenset([name])) for name in EXTRAS},
    **{name: Form(times=name) for name in list(TIMES)[1:]},
    **{word: Form(missing=word) for word in ("NaN", "-", "#N/A", "-999")},
    **{name: Form(container=name) for name in ("xlsx", "named sheet", "xls", "xml", "zip", "gzip", "parquet")},
}
_TEXTS = ("Getriebeöl, 40 °C", 'a "quoted"; thing', "007", "=cmd|x", "two\nlines")


def random_rows(table, chance):
    """Three rows with every column. Days past the 12th and two decimals leave nothing ambiguous."""
    declared, rows = contract(table), []
    start = datetime(2023, chance.randint(1, 12), chance.randint(13, 27), chance.randint(0, 22))
    for number in range(3):
        row = {}
        for name, column in declared.columns.items():
            if name in ("is_restart", "is_cleared"):  # they overrule `is_stop`
                continue
            low, high = {"power_kw": (1000, 1999), "ready_s": (0, 599)}.get(name, column.range or (0, 1))
            value = {
                "turbine": lambda: f"A0{number + 1 if table == 'turbines' else 1}",  # noqa: B023
                "text": lambda: chance.choice(_TEXTS),
                "number": lambda: int(chance.uniform(low, min(high, 5000) - 0.3)) + 0.25,  # noqa: B023
                "time": lambda: start + timedelta(minutes=10 * number + 5 * (name in ("ended_at", "closed_at"))),  # noqa: B023
                "month": lambda: f"{start.year + number}-{start.month:02d}",  # noqa: B023
                "boolean": lambda: chance.choice(["true", "false"]),
                "category": lambda: chance.choice(list(column.values)),  # noqa: B023
            }.get(column.type)
            if value and name not in ("stopped_s", "energy_counter_kwh"):
                row[name] = None if number == 1 and column.type == "number" and not column.required else value()
        rows.append(row)
    return rows


def read_back(folder, table, written):
    """`written` is a list of rows and forms. Each is a source of one farm, so that one ingest reads them all."""
    write_farm(folder, turbines=TURBINES)
    settings = yaml.safe_load((folder / "farm.yml").read_text())
    settings["sources"][table] = []
    for number, (rows, form) in enumerate(written):
        (folder / f"{number}.dat").write_bytes(form.write(table, rows))
        settings["sources"][table].append({"path": f"{number}.dat", **form.options(table, rows)})
    (folder / "farm.yml").write_text(yaml.safe_dump(settings))
    warehouse, columns = ingest(folder, table), list(written[0][0][0])
    assert warehouse.execute(f"select file from raw.{table}_files where cells_emptied > 0").fetchall() == []
    names = ", ".join(f'"{name}"' for name in columns)
    found = warehouse.execute(
        f"select file_no, {names} from raw.{table}_typed where fault is distinct from 'not_data' order by 1, line"
    ).fetchall()
    as_written = [
        (
            row[0],
            dict(
                zip(columns, (str(cell).lower() if isinstance(cell, bool) else cell for cell in row[1:]), strict=True)
            ),
        )
        for row in found
    ]
    return [[row for file_no, row in as_written if file_no == number] for number in range(len(written))]


IN_CI = ("turbines", "events", "work_orders", "meter", "decisions")


@pytest.mark.parametrize(
    "table", [pytest.param(table, marks=[] if table in IN_CI else pytest.mark.long) for table in TABLES]
)
@pytest.mark.slow
def test_every_form_gives_what_the_clean_file_does(tmp_path, table):
    rows = random_rows(table, random.Random(0))
    forms = {name: form for name, form in FORMS.items() if (table, name) != ("turbines", "leading zeros")}
    found = read_back(tmp_path, table, [(rows, form) for form in forms.values()])
    assert dict(zip(forms, found, strict=True)) == dict.fromkeys(forms, rows)


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.slow
def test_random_tables_in_random_dialects_read_back_equal(tmp_path, table):
    chance, written = random.Random(table), []
    for _ in range(8):
        decimal, thousands = chance.choice([(".", ""), (".", ","), (",", ""), (",", "."), (",", " ")])
        form = Form(
            container=chance.choice(["csv", "csv", "zip", "gzip", "xlsx", "xml"]),
            encoding=chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
            delimiter=chance.choice(",;\t|"),
            newline=chance.choice(["\n", "\r\n"]),
            decimal=decimal,
            thousands=thousands,
            times=chance.choice(list(TIMES)),
            missing=chance.choice(["", "NaN", "-", "#N/A", "-999"]),
            extras=frozenset(chance.sample(EXTRAS[:5], chance.randint(0, 4))),
        )
        written.append((random_rows(table, chance), form))
    assert read_back(tmp_path, table, written) == [rows for rows, _ in written]
