"""A simulated farm in each maker's layout goes from its exports to the true stops with no edit."""

import pandas as pd
import pytest
import yaml

from onboarding.makers import FAULT, MAKERS, RATED_KW, SERVICE, ZONE, Truth, maximo, sap_pm
from support import rows, table, uptower
from uptower.onboarding.init import init_farm

pytestmark = pytest.mark.slow
COLUMNS = ["turbine", "started_at", "ended_at", "iec_category"]


@pytest.fixture(scope="module")
def truth(tmp_path_factory):
    return Truth.simulate(tmp_path_factory.mktemp("truth"), turbines=8)


def export(maker, truth, folder):
    """Gives the true stops, as far as that layout holds them, and how it writes a turbine's name."""
    folder.mkdir(parents=True)
    name, held = MAKERS[maker](truth, folder)
    stops = truth.stops.assign(
        turbine=truth.stops["number"].map(name.format), iec_category=truth.stops["category"].replace(held)
    )
    return stops[COLUMNS], name


def in_order(stops):
    times = {name: pd.to_datetime(stops[name], utc=True) for name in ("started_at", "ended_at")}
    return sorted(stops.assign(**times)[COLUMNS].itertuples(index=False, name=None))


@pytest.mark.long
def test_a_site_with_every_maker_and_both_order_systems(truth, build, tmp_path):
    truths = {maker: truth.of(2 * place + 1, 2 * place + 2) for place, maker in enumerate(MAKERS)}
    written = {maker: export(maker, truths[maker], tmp_path / "exports" / maker) for maker in MAKERS}
    sap_pm(truths["enercon"], tmp_path / "exports", written["enercon"][1])
    maximo(truths["vestas"], tmp_path / "exports", written["vestas"][1])
    init_farm(tmp_path / "farm", [tmp_path / "exports"], ZONE)
    warehouse = build(tmp_path / "farm")

    expected = pd.concat(stops for stops, _ in written.values())
    assert expected["iec_category"].nunique() == 6
    assert in_order(warehouse.sql("from downtime_catalogue").df()) == in_order(expected)
    ratings = dict(rows(warehouse, "select turbine, rated_power_kw from turbines"))
    assert (ratings["T01"], ratings["Site G7"], ratings["WEC3"]) == (RATED_KW, RATED_KW, None)
    settings = yaml.safe_load((tmp_path / "farm" / "farm.yml").read_text())
    assert set(settings["components"]["gearbox"]["temperature"]) == {"wtc_GeOilTmp_mean", "Gear oil temperature (°C)"}
    assert rows(warehouse, "select distinct material_cost from work_orders order by 1") == [(-80,), (1200.5,)]
    kinds = dict(rows(warehouse, "select task_type, kind from stg_work_orders"))
    assert kinds == {"PM01": "corrective", "CM": "corrective", "PM03": "annual_service", "PM": "annual_service"}
    named = "select distinct message from downtime_catalogue where turbine like '{}%' and iec_category = '{}'"
    assert rows(warehouse, named.format("T", FAULT)) == [("Pitch lubrication",)]
    assert rows(warehouse, named.format("V", SERVICE)) == [("Pause pressed on keyboard",)]


@pytest.mark.long
@pytest.mark.parametrize("maker", MAKERS)
def test_each_makers_farm_goes_through_init_and_run(truth, tmp_path, maker):
    expected, name = export(maker, truth, tmp_path / "exports")
    said = uptower("init", tmp_path / "farm", "--from", tmp_path / "exports", "--timezone", ZONE).stdout
    line = next(line.split() for line in said.splitlines() if line.strip().startswith(f"{name.format(1)} "))
    stops = expected[expected["turbine"] == name.format(1)]
    assert int(line[-3]) == len(stops)
    assert float(line[-2].replace(",", "")) == pytest.approx(
        (stops["ended_at"] - stops["started_at"]).sum().total_seconds() / 3600, abs=0.06
    )
    uptower("run", tmp_path / "farm")
    assert in_order(table(tmp_path / "farm", "downtime_catalogue")) == in_order(expected)
