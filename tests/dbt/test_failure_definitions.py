import numpy as np
import pandas as pd
import pytest

from support import ROOT, WORKED_FARM, rows, write_farm
from uptower.analyses.failures import failure_rates
from uptower.analyses.step import Inputs
from uptower.farm.settings import load_farm

pytestmark = pytest.mark.slow
EXAMPLE = ROOT / "examples" / "separate-tables"


def counts(warehouse):
    return dict(rows(warehouse, "select definition, count(*) from failures group by 1"))


def test_separate_tables_give_every_column_of_the_worked_catalogue(worked):
    expected = pd.read_csv(WORKED_FARM / "expected_downtime_catalogue.csv")
    found = worked.sql("select * from downtime_catalogue order by event_id").df()[list(expected)]
    for name in ("started_at", "ended_at"):
        found[name] = found[name].dt.strftime("%Y-%m-%dT%H:%M:%SZ")
    pd.testing.assert_frame_equal(found.fillna(""), expected.fillna(""), check_dtype=False, atol=6e-4, rtol=0)


def test_worked_farm_gives_the_counts_in_its_readme(worked):
    rates = failure_rates(Inputs(worked, load_farm(EXAMPLE).settings)).tables["failure_rates"].set_index("definition")
    expected = {"baseline": 4, "either_transfer": 5, "with_opportunistic": 5, "with_balance_of_plant": 5}
    assert dict(rates["failures"][[*expected, "without_fault_finding"]]) == expected | {"without_fault_finding": 3}
    assert tuple(rates.loc["baseline", ["turbine_years", "rate_per_year"]]) == pytest.approx((0.114384, 34.970), 1e-5)
    assert "material_used" not in rates.index
    sweep = worked.sql("from failure_sensitivity where definition = 'baseline'").df().set_index(["limit", "value"])
    assert list(sweep["failures"][[("min_downtime_h", 1), ("grouping_h", 24), ("min_repair_h", 2)]]) == [3, 3, 2]
    assert sweep["availability"]["min_downtime_h", 1] == pytest.approx(1 - 60 / 1002)


def test_worked_farm_lists_its_loose_ends_and_takes_categories_from_the_work(worked):
    assert rows(worked, "select work_order, assembly from work_without_downtime") == [("WO-011", "beacon_lights")]
    categories = dict(rows(worked, "select distinct maintenance_type, iec_category from downtime_catalogue"))
    assert categories == {
        "corrective": "forced_outage",
        "annual_service": "scheduled_maintenance",
        "inspection": "scheduled_maintenance",
        "balance_of_plant": "unclassified",
        None: "unclassified",
    }
    assert rows(worked, "select technicians from downtime_catalogue where maintenance_type = 'annual_service'") == [
        (4,)
    ]


@pytest.fixture(scope="module")
def random_farm(build, tmp_path_factory):
    chance, events, orders, transfers = np.random.default_rng(11), [], [], []
    types = ["corrective"] * 5 + ["annual_service", "inspection", "retrofit", "balance_of_plant", "Mystery"]
    texts = ["Fault finding", "Replace yaw motor", "Gearbox and generator", "Software update", "Manual restart", ""]
    for turbine in ("A01", "A02", "A03"):
        end = pd.Timestamp("2023-01-01")
        for _ in range(150):
            start = end + pd.Timedelta(minutes=int(chance.exponential(2500)) + 90)
            end = start + pd.Timedelta(minutes=int(chance.lognormal(5.5, 1.3)) + 20)
            events.append((turbine, start, end))
            for _ in range(chance.choice([0, 1, 1, 2])):
                order = f"W{len(orders)}"
                orders.append((turbine, order, chance.choice(types), chance.choice(texts), chance.choice([0, 500])))
                times = (start + pd.Timedelta(minutes=5), min(end, start + pd.Timedelta(hours=chance.integers(1, 12))))
                for time, direction in zip(times, ("drop_off", "pick_up"), strict=True):
                    transfers.append((turbine, order, time, direction, chance.random() < 0.85))
    own = {"strict": {"min_downtime_h": 5, "grouping_h": 0}, "grouped": {"grouping_h": 48}}
    own["same_job"] = {"grouping_h": 48, "group_same_procedure": True}
    return build(
        write_farm(
            tmp_path_factory.mktemp("work"),
            settings={"failure_definitions": own, "failure_definition": "strict"},
            events=pd.DataFrame(events, columns=["turbine", "started_at", "ended_at"]),
            work_orders=pd.DataFrame(
                orders, columns=["turbine", "work_order", "task_type", "procedure", "material_cost"]
            ),
            transfers=pd.DataFrame(transfers, columns=["turbine", "work_order", "time", "direction", "acknowledged"]),
        ),
        "failures",
        "failure_sensitivity",
        "task_types",
    )


def test_a_longer_limit_never_raises_a_count(random_farm):
    sweep = random_farm.sql("from failure_sensitivity order by value").df()
    assert sweep["definition"].nunique() == 14
    for (definition, limit), own in sweep.groupby(["definition", "limit"]):
        if limit == "grouping_h" or definition not in ("grouped", "same_job", "fault_episode"):
            assert own["failures"].is_monotonic_decreasing
            assert own["failures"].iloc[-1] < own["failures"].iloc[0]


def test_with_adds_and_without_takes_away_at_every_limit(random_farm):
    sweep = random_farm.sql("""from failure_sensitivity where "limit" <> 'grouping_h'""").df()
    table = sweep.pivot(index=["limit", "value"], columns="definition", values="failures")
    for name in table.filter(regex="^(with|either)"):
        change = (table[name] - table["baseline"]) * (-1 if name.startswith("without") else 1)
        assert change.min() >= 0
        assert change.max() > 0


def test_own_definitions_apply_their_limits(random_farm):
    found = counts(random_farm)
    long = "select count(*) from failures where definition = 'baseline' and downtime_h >= 5"
    assert [(found["strict"],)] == rows(random_farm, long)
    assert found["grouped"] < found["same_job"] < found["baseline"]
    assert rows(random_farm, "select distinct definition from failures where is_chosen") == [("strict",)]
    assert rows(random_farm, "select task_type from task_types where maintenance_type is null") == [("Mystery",)]


@pytest.fixture(scope="module")
def no_transfers(build, tmp_path_factory):
    events = """turbine,started_at,ended_at,message
A01,2023-01-02 06:00,2023-01-02 18:00,Trip
A01,2023-01-02 19:00,2023-01-02 19:10,Test run
A01,2023-01-05 06:00,2023-01-05 08:00,Yaw motor overload
A01,2023-01-08 06:00,2023-01-08 09:00,Trip
A01,2023-01-11 06:00,2023-01-11 10:00,Trip
A01,2023-01-14 06:00,2023-01-15 06:00,Nobody came
"""
    orders = """turbine,task_type,assembly,procedure,description,opened_at,closed_at,material_cost
A01,corrective,GEARBOX,Replace pitch motor,,2023-01-02 15:00,2023-01-03 12:00,0
A01,corrective,,Fault finding,,2023-01-05,2023-01-05,0
A01,corrective,,Panel A3,Generator brushes,2023-01-08 07:00,2023-01-08 08:00,50
A01,corrective,,Odd job,,2023-01-11 07:00,2023-01-11 08:00,0
A01,corrective,,Blade and tower repair,,2023-01-12 07:00,2023-01-12 08:00,900
"""
    rules = {"assembly_rules": [{"pattern": r"panel a\d", "assembly": "frequency_converter"}]}
    folder = write_farm(tmp_path_factory.mktemp("orders"), settings=rules, events=events, work_orders=orders)
    return build(folder, "downtime_catalogue", "stops_without_work", "failures", "work_orders", "unmatched_texts")


def test_without_transfers_an_orders_time_within_one_stop_is_its_visit(no_transfers):
    found = rows(no_transfers, "select visit_evidence, active_repair_h from downtime_catalogue order by event_id")
    assert found == [
        ("work_orders", 3),
        (None, 0),
        ("work_orders", 0),
        ("work_orders", 1),
        ("work_orders", 1),
        (None, 0),
    ]
    assert rows(no_transfers, "select message from stops_without_work") == [("Nobody came",)]
    assert [counts(no_transfers)[name] for name in ("baseline", "without_unassigned", "material_used")] == [4, 3, 2]
    assert "either_transfer" not in counts(no_transfers)


def test_assembly_comes_from_the_first_text_that_a_rule_matches_and_the_users_rule_wins(no_transfers):
    assert rows(
        no_transfers, "select assembly, assembly_from from downtime_catalogue where visits > 0 order by event_id"
    ) == [
        ("gearbox", "assembly"),
        ("yaw_system", "alarm"),
        ("frequency_converter", "procedure"),
        (None, None),
    ]
    assert rows(no_transfers, "select procedure from work_orders where has_several_assemblies") == [
        ("Blade and tower repair",)
    ]
    assert ("Odd job", 4) in rows(no_transfers, "select wording, downtime_h from unmatched_texts")


def test_gaps_run_from_one_intervention_to_the_next_and_other_work_censors(worked):
    query = "select duration_days * 24, is_failure, follows from time_to_event where turbine = 'A02' and assembly {} order by started_at"
    assert rows(worked, query.format("is null")) == [
        (54, True, "annual_service"),
        (91, False, None),
        (61, False, "inspection"),
    ]
    assert [failed for _, failed, _ in rows(worked, query.format("= 'gearbox'"))] == [True, False, False]
    assert [failed for _, failed, _ in rows(worked, query.format("= 'frequency_converter'"))] == [False] * 3


@pytest.mark.long
def test_a_log_that_shows_almost_no_repair_beside_many_faults_counts_fault_episodes(build, tmp_path):
    """Of 24 faults, the crew's own stop follows one at once, and another after a day."""
    starts = pd.date_range("2023-01-02", periods=24, freq="14D")
    faults = [("A01", start, start + pd.Timedelta(hours=2), 310, "Forced outage") for start in starts]
    arrivals = (starts[0] + pd.Timedelta(minutes=123), starts[1] + pd.Timedelta(days=1))
    visits = [("A01", start, start + pd.Timedelta(hours=1), 20, "Scheduled Maintenance") for start in arrivals]
    events = pd.DataFrame(faults + visits, columns=["turbine", "started_at", "ended_at", "code", "iec_category"])
    warehouse = build(write_farm(tmp_path, settings={"visit_codes": [20]}, events=events), "failures")
    assert counts(warehouse)["baseline"] == 1
    chosen = rows(warehouse, "select definition, count(*) from failures where is_chosen group by 1")
    assert chosen == [("fault_episode", 24)]
