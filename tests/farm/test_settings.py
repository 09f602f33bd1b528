import pytest

from support import WORKED_FARM, shared
from uptower import SettingsError
from uptower.farm.settings import load_farm

GOOD = "name: X\ntimezone: UTC\nsources:\n  turbines:\n    - path: t.csv\n  events:\n    - path: e.csv\n"


def load(tmp_path, text):
    (tmp_path / "farm.yml").write_text(text)
    return load_farm(tmp_path).settings


def test_worked_farm_loads():
    assert load_farm(WORKED_FARM).settings.sources.scada[0].timezone == "UTC"


def test_component_signals_join_the_scada_contract():
    columns = load_farm(shared("edp")).settings.contract("scada").columns
    assert sum(name.startswith("signal_") for name in columns) == 11


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (GOOD + "timezon: UTC\n", ["line 8", "timezon", "nearest is `timezone`"]),
        (GOOD + "      day_frist: true\n", ["line 8", "sources.events[1].day_frist", "nearest is `day_first`"]),
        (GOOD + "      columns: {start_at: X}\n", ["start_at", "nearest is `started_at`"]),
        (GOOD + "      stamp: end\n", ["`stamp` applies to scada and weather"]),
        (GOOD + "      period: [2024-01-01, 2023-01-01]\n", ["line 8", "ends before it starts"]),
        (GOOD + "      turbine_from_filename: 'T\\d'\n", ["no group"]),
        (GOOD + "name: Y\n", ["line 8", "given twice"]),
        (GOOD.replace("UTC", "Mars/Olympus"), ["line 2", "not a time zone"]),
        (GOOD.replace("timezone: UTC\n", ""), ["timezone", "required"]),
        (GOOD.replace("events", "weather"), ["neither `scada` nor `events`"]),
        ("name: [", ["not valid YAML"]),
        ("", ["holds no settings"]),
    ],
)
def test_error_names_the_file_the_place_and_the_cure(tmp_path, text, expected):
    with pytest.raises(SettingsError) as raised:
        load(tmp_path, text)
    for part in ("farm.yml", *expected):
        assert part in str(raised.value)


def test_leading_zeros_are_not_read_as_octal(tmp_path):
    settings = load(tmp_path, GOOD + "      constants: {turbine: 010}\n")
    assert settings.sources.events[0].constants == {"turbine": "010"}


@pytest.mark.slow
def test_settings_that_pass_through_a_resource_keep_their_key(tmp_path):
    from uptower_pipeline.defs.resources import FarmResource

    more = """      preset: siemens
components:
  gearbox: {exponential: {failure_rate: 0.2}}
  blades: {fleet: null}
contracts:
  Service: {guarantee: 0.97, starts_on: 2023-04-01, codes: {down: [7]}}
"""
    load(tmp_path, GOOD + more)
    for farm in map(load_farm, (WORKED_FARM, tmp_path)):
        assert repr(FarmResource.of(farm, None).work().farm) == repr(farm)
