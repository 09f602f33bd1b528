"""Great Expectations on the rows as they were typed, on the marts, and with a farm's own suites."""

import json

import pytest
import yaml

from support import edit, ingest, uptower, write_farm
from uptower import SettingsError
from uptower.farm.settings import load_farm
from uptower.quality.expectations import Expectation, Rows, judge_in_duckdb
from uptower.quality.suites import judge_input, judge_mart
from uptower.quality.written_suites import shipped_suites, written_suites
from uptower.support.sql import connect

pytestmark = pytest.mark.slow
SCADA = """turbine,time,Power (MW),wind_speed_ms
A01,2023-01-01 00:00,1.0,8
A01,2023-01-01 00:10,5.0,9
A01,2023-01-01 00:20,1.1,-9999
B7,2023-01-01 00:20,1.2,8
A01,soon,1.3,7
A01,2023-01-01 00:00,1.0,8
A01,2023-01-01 00:30,1.4,45
"""
EVENTS = """turbine,started_at,ended_at,iec_category,code
A01,2023-01-01 00:00,2023-01-01 01:00,forced_outage,E1
A02,2023-01-02 03:00,2023-01-02 01:00,forced_outage,E2
A02,2023-01-03 00:00,2023-01-03 01:00,gremlins,7
A01,2023-01-01 00:00,2023-01-01 01:00,forced_outage,E1
"""


@pytest.fixture(scope="module")
def spoiled(tmp_path_factory):
    folder = write_farm(tmp_path_factory.mktemp("spoiled"), scada=SCADA, events=EVENTS, budget="month,energy_mwh\n")
    (folder / "turbines.csv").write_text("turbine,rated_power_kw\nA01,2000\nA02,2000\nA02,2000\n")
    return folder, ingest(folder)


def judged(spoiled, table, *own):
    folder, connection = spoiled
    (folder / "expectations").mkdir(exist_ok=True)
    file = folder / "expectations" / f"{table}.yml"
    file.write_text(yaml.safe_dump({"expectations": list(own)}))
    try:
        farm = load_farm(folder)
        results = judge_input(connection, farm.settings, table, written_suites(farm)[table]).results
    finally:
        file.unlink()
    return {result.name: result for result in results}


def failing(results):
    return {
        (name, one["type"].removeprefix("expect_")): (one["failed"], sorted(one["samples"]))
        for name, result in results.items()
        for one in result.expectations
        if not one["passed"]
    }


def test_scadas_expectations_fail_on_rows_that_are_then_set_aside_and_name_their_lines(spoiled):
    twice = 'turbine "A01", time "2023-01-01T00:00:00" in scada.csv, line'
    assert failing(judged(spoiled, "scada")) == {
        ("whole_rows", "column_values_to_not_be_null"): ("1 of 7 rows fail", ["no time in scada.csv, line 6"]),
        ("known_turbines", "column_values_to_be_in_set"): ("1 of 7 rows fail", ['turbine "B7" in scada.csv, line 5']),
        ("values_in_range", "column_values_to_be_between"): (
            "1 of 7 rows fail",
            ["power_kw_share 2.5 in scada.csv, line 3"],  # 5 MW of 2,000 kW. -9999 is no value
        ),
        ("unique_keys", "compound_columns_to_be_unique"): ("2 rows fail", [f"{twice} 2", f"{twice} 7"]),
    }


def test_a_logs_expectations_fail_on_order_category_and_repeats(spoiled):
    found = failing(judged(spoiled, "events"))
    assert found["ends_after_start", "column_pair_values_a_to_be_greater_than_b"][1][0].endswith("events.csv, line 3")
    assert found["values_in_range", "column_values_to_be_in_set"][1] == [
        'iec_category "gremlins" in events.csv, line 4'
    ]
    assert found["unique_keys", "compound_columns_to_be_unique"][0] == "2 rows fail"
    assert len(found) == 3


def test_a_count_of_rows_fails_on_an_empty_table(spoiled):
    assert failing(judged(spoiled, "budget")) == {("has_rows", "table_row_count_to_be_between"): ("Found: 0", [])}


def test_a_single_key_that_repeats_fails(tmp_path):
    folder = write_farm(tmp_path, prices="time,price_per_mwh\n2023-01-01,50\n2023-02-01,60\n2023-02-01,60\n")
    found = failing(judged((folder, ingest(folder, "prices")), "prices"))
    assert found["unique_keys", "column_values_to_be_unique"][0] == "2 rows fail"


def test_the_rows_stay_in_duckdb():
    endless = Rows("select range as line from range(1000000000000)", ("line",))
    (outcome,) = judge_in_duckdb(
        connect(), endless, [Expectation(type="expect_column_to_exist", kwargs={"column": "line"})]
    )
    assert outcome.passed


def expect(kind, severity="warning", **kwargs):
    return {"type": f"expect_{kind}", "kwargs": kwargs, "severity": severity}


def test_a_farms_own_expectations_warn_or_block(spoiled):
    calm = expect("column_values_to_be_between", column="wind_speed_ms", max_value=40)
    mostly = expect("column_values_to_be_between", "critical", column="wind_speed_ms", max_value=40, mostly=0.5)
    results = judged(spoiled, "scada", calm, calm, mostly)
    assert (results["own_blocking_expectations"].passed, results["own_expectations"].blocks) == (True, False)
    assert (
        results["own_expectations"]
        .findings[0]
        .endswith("1 of 3 rows fail, such as wind_speed_ms 45 in scada.csv, line 8")
    )

    coded = expect("column_values_to_match_regex", "critical", column="code", regex=r"^E\d")
    query = {
        "type": "unexpected_rows_expectation",
        "kwargs": {"unexpected_rows_query": "select * from {batch} where code = 'E1'"},
    }
    results = judged(spoiled, "events", coded, query)
    assert results["own_blocking_expectations"].blocks
    assert 'code "7" in events.csv, line 4' in results["own_blocking_expectations"].findings[0]
    assert "events.csv, line 5" in results["own_expectations"].findings[0]


@pytest.mark.parametrize(
    ("table", "written", "message"),
    [
        (
            "scada",
            expect("column_values_to_be_nice", column="time"),
            "scada.yml, number 1: `expect_column_values_to_be_nice`",
        ),
        ("scada", expect("column_values_to_not_be_null", column="wind_speed"), "nearest is `wind_speed_ms`"),
        ("scada", expect("column_values_to_be_between", column="power_kw", most=3), "`most`: extra fields"),
        (
            "scada",
            expect("column_values_to_not_be_null", "block", column="time"),
            r"line \d+, `expectations\[1\].severity`",
        ),
        ("scadda", expect("column_values_to_not_be_null", column="time"), "nearest is `scada`"),
    ],
)
def test_a_mistake_in_an_own_expectation_is_named(spoiled, table, written, message):
    with pytest.raises(SettingsError, match=message):
        judged(spoiled, table, written)


def test_check_tells_of_a_block_by_a_suite_that_great_expectations_wrote(tmp_path):
    import great_expectations as gx

    suite = gx.ExpectationSuite("ours", [gx.expectations.ExpectTableRowCountToBeBetween(min_value=5)])
    (tmp_path / "expectations").mkdir()
    (tmp_path / "expectations" / "events.json").write_text(json.dumps(suite.to_json_dict()))
    assert "BLOCKS, events: Not so: Expect table row count" in uptower("check", write_farm(tmp_path), status=1).stdout


def test_a_mart_that_breaks_its_suite_warns_and_names_the_row():
    connection = connect()
    connection.execute("""
        create table turbine_months as
        select 'A01' as turbine, date '2023-01-01' as month, 744.0::double as observed_h, 1.4::double as capacity_factor,
            0.9::double as availability_time_operational""")
    (result,) = judge_mart(connection, "turbine_months", shipped_suites()["turbine_months"]).results
    assert (result.passed, result.blocks, result.finding_count) == (False, False, 1)
    assert 'turbine "A01", month "2023-01-01"' in result.findings[0]


def test_a_file_that_lacks_a_column_of_the_earlier_ones_is_named_but_a_new_sensor_is_not(tmp_path):
    folder = write_farm(
        tmp_path, scada="turbine,time,power_kw,ready_s\nA01,2023-01-01 00:00,5,600\nA01,2023-01-01 00:10,6,600\n"
    )
    edit(folder / "farm.yml", "scada.csv", "scada*.csv")
    (folder / "scada_2.csv").write_text(
        "turbine,time,ready_s,wind\nA01,2023-01-02 00:00,600,8\nA01,2023-01-02 00:10,600,9\n"
    )
    results = judge_input(ingest(folder, "scada"), load_farm(folder).settings, "scada", (), is_quick=True).results
    (findings,) = [result.findings for result in results if result.name == "same_columns"]
    assert findings == ["scada_2.csv: has no power_kw, which earlier files of its source have"]
