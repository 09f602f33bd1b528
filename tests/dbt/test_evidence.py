"""The log, SCADA and orders against each other. Each turbine is one case, and its times are hours.

These follow a case from its files to the published tables. The limits of each rule are in the dbt unit tests.
"""

import pytest

from case_farm import FAULT, GRID, SERVICE, CaseFarm, hours_of
from support import rows
from uptower.reliability.availability import availability, availability_range

pytestmark = pytest.mark.slow
DAY = 24


def against_scada(site):
    cases = {  # a stop in the log, and what SCADA shows
        "agrees": ((48, 58), [(48, 58, "idle")]),
        "unlogged": ((1, 2), [(1, 2, "idle"), (48, 96, "idle")]),
        "unlogged into a calm": ((1, 2), [(1, 2, "idle"), (48, 52, "idle"), (52, 55, "calm"), (99, 109, "calm")]),
        "slow start": ((48, 50), [(48, 50, "idle"), (50, 60, "calm"), (60, 60.5, "idle")]),
        "dead logger": ((1, 2), [(1, 2, "idle"), (48, 60, "dead")]),
        "curtailed": ((1, 2), [(1, 2, "idle"), (48, 54, "idle")]),
        "phantom": ((48.05, 72.1), []),
        "late end": ((48, 200), [(48, 52, "idle"), (100, 130, "calm"), (150, 160, "missing")]),
        "test run": ((48, 72), [(48, 54, "idle"), (56, 72, "calm")]),
        "frozen": ((48, 60), [(48, 60, "frozen")]),
        "ended by power": ((48, None), [(48, 60, "idle")]),
        "down now": ((168, None), [(168, 240, "idle")]),
        "down in a calm": ((1, 2), [(1, 2, "idle"), (200, 230, "idle"), (230, 240, "calm")]),
    }
    for turbine, (stop, spells) in cases.items():
        site.log(turbine, days=10)
        site.row(turbine, *stop)
        site.readings(turbine, 10, *spells)
    site.readings("ready but idle", 10, (120, 144, "idle"), (144, 150, "calm"), (150, 156, "idle"))
    site.scada["ready but idle"]["ready_s"] = 600
    site.note("curtailed", 48, "Curtailment by the grid operator", end=54)
    site.note("down now", 168.1, "Heater on", end=168.2)
    site.row("down now", 180, 184, "Manual stop on site", SERVICE)


def trips(site, turbine, days):
    for day in days:
        site.row(turbine, day * DAY + 8, day * DAY + 9, "Converter tripped")


def log_alone(site):
    site.log("lost end", days=400)
    trips(site, "lost end", range(0, 400, 5))
    site.row("lost end", 11 * DAY, None)

    site.log("long repair", days=100)
    trips(site, "long repair", range(0, 60, 2))
    site.row("long repair", 60 * DAY, None, "Gearbox fault")
    for day in range(61, 100):
        site.row("long repair", day * DAY + 8, day * DAY + 16, "Service key on", None)
        site.note("long repair", day * DAY, "System OK", category="generating")

    for turbine, naming in (("by code", {"restart_codes": [1]}), ("by text", {"restart_pattern": "^back in"})):
        site.log(turbine, **naming)
        for start, end in ((0, 224), (226, 470), (471, 720)):
            site.note(turbine, start, "Back in operation", end=end, code=1)
        site.row(turbine, 224, 225.5, "Pitch drive tripped", None, 410)
        site.row(turbine, 224.01, 3395, "Pitch backup supply low", None, 415)
        site.row(turbine, 470, 470.67, "Converter tripped", None, 520)

    site.log("cleared late", days=200)
    trips(site, "cleared late", range(0, 200, 4))
    site.row("cleared late", 50 * DAY, 150 * DAY)

    site.row("cable", 0, 200 * DAY, "Cable fault")
    site.note("cable", 5, "Heater on")

    site.log("new", days=365)
    for day in range(273, 365):
        site.row("new", day * DAY, day * DAY + 2.4)

    site.log("silent", days=150)
    trips(site, "silent", [*range(50), *range(100, 150)])

    site.log("into service", state_changes=True)
    for start, message, category in (
        (0, "Running", "generating"),
        (30, "Gearbox oil pump failed", FAULT),
        (32, "Service switch on", SERVICE),
        (42, "Running", "generating"),
        (96, "Running", "generating"),
    ):
        site.row("into service", start, None, message, category, is_stop=None)

    site.log("burst", days=10)
    site.row("burst", 10, 10.1, "Yaw motor overload")
    site.row("burst", 10.05, 20, "Safety chain open")
    site.row("burst", 100, 108, "Manual stop on site", SERVICE)
    site.row("burst", 102, 103, "Emergency stop")

    site.log("grid is down", days=10)
    site.row("grid is down", 230, None, "Grid loss", GRID)

    site.log("unpriced", days=59)
    site.row("unpriced", 300, 312)


def orders(site):
    for turbine in ("closed late", "raised after", "coded", "inspected", "inspected blind", "serviced"):
        site.log(turbine, days=30)
    site.row("closed late", 7, 11)
    site.row("closed late", 100, 112, "Grid loss", GRID)
    site.row("closed late", 150, 170, "Yaw fault")
    site.order("closed late", "W1", "corrective", 7.5, 200)
    site.order("closed late", "W2", "corrective", 150.5, 200.5, "Replace yaw motor")
    site.row("raised after", 7, 11)
    site.row("raised after", 100, 130)
    site.order("raised after", "W3", "corrective", 20, 140)
    site.row("coded", 7, 8)
    site.row("coded", 50, 56)
    site.note("coded", 52, "On site", end=55, code=20)
    site.order("coded", "W4", "corrective", 7.5, 60)
    for turbine, category in (("inspected", FAULT), ("inspected blind", None)):
        site.row(turbine, 1, 241, "Stopped", category)
        site.order(turbine, "W5", "corrective", 8, 234, "Replace gearbox")
        site.order(turbine, "W6", "inspection", 57, 59, "Lift inspection")
    for start in (8, 32, 56):
        site.row("serviced", start, start + 8, "Manual stop on site", SERVICE)
    site.row("serviced", 70, 100)
    site.order("serviced", "W7", "annual_service", 7, 300, "Annual service")
    site.order("serviced", "W8", "corrective", 33, 35)


@pytest.fixture(scope="module")
def farm(build, tmp_path_factory):
    site = CaseFarm()
    for add_cases in (against_scada, log_alone, orders):
        add_cases(site)
    folder = site.write(tmp_path_factory.mktemp("evidence"), visit_codes=[20])
    return build(
        folder, "downtime_catalogue", "doubts", "turbine_months", "open_work", "failures", "performance_records"
    )


def stops(farm, turbine, columns="iec_category"):
    query = f"select started_at, ended_at, {columns} from downtime_catalogue where turbine = '{turbine}' order by 1"
    return [(hours_of(start), hours_of(end), *rest) for start, end, *rest in rows(farm, query)]


def doubts(farm, turbine):
    """Each kind, with the hours that may be up and those that may be down."""
    query = f"select kind, round(maybe_up_h, 2), round(maybe_down_h, 2) from doubts where turbine = '{turbine}'"
    return rows(farm, f"{query} and kind <> 'hidden_stops' order by started_at, kind")


def months(farm, turbine):
    return farm.sql(f"from turbine_months where turbine = '{turbine}'").df()


@pytest.mark.parametrize(
    ("turbine", "expected", "doubted"),
    [
        ("agrees", [(48, 58, FAULT)], []),
        ("unlogged", [(1, 2, FAULT), (48, 96, "unclassified")], [("unlogged_stop", 0, 0)]),
        (
            "unlogged into a calm",
            [(1, 2, FAULT), (48, 52, "unclassified")],
            [("unlogged_stop", 0, 3)],
        ),
        ("slow start", [(48, 50, FAULT)], []),
        ("dead logger", [(1, 2, FAULT)], [("frozen_scada", 0, 12)]),
        ("curtailed", [(1, 2, FAULT), (48, 54, "requested_shutdown")], [("unlogged_stop", 0, 0)]),
        ("phantom", [], [("production_in_stop", 0, 0)]),
        ("late end", [(48, 52, FAULT)], [("production_in_stop", 0, 10), ("blank_readings", 0, 0)]),
        ("test run", [(48, 54, FAULT), (56, 72, FAULT)], [("production_in_stop", 0, 0)]),
        ("frozen", [(48, 60, FAULT)], [("frozen_scada", 0, 0)]),
        ("ready but idle", [], [("idle_while_ready", 0, 24 + 6)]),
        ("ended by power", [(48, 60, FAULT)], [("missing_end", 0, 0)]),
        ("into service", [(30, 42, FAULT)], [("fault_into_service", 0, 0)]),
    ],
)
def test_each_disagreement_is_settled_by_its_rule_and_listed(farm, turbine, expected, doubted):
    assert stops(farm, turbine) == expected
    assert doubts(farm, turbine) == doubted


@pytest.mark.parametrize(("turbine", "lost_mwh"), [("unlogged", 48), ("down now", 72), ("frozen", 12)])
def test_a_settled_stop_loses_what_the_others_made(farm, turbine, lost_mwh):
    assert stops(farm, turbine, "lost_energy_mwh")[-1][-1] == pytest.approx(lost_mwh, rel=0.01)


def test_a_log_that_lacks_stops_puts_calms_and_time_with_no_scada_in_doubt(farm):
    hidden = dict(rows(farm, "select turbine, maybe_down_h from doubts where kind = 'hidden_stops'"))
    assert hidden["unlogged into a calm"] == 4 / 2
    # Power found 48 + 4 + 6 + 30 h in 13 turbines' 240 h, of which 10 h are blank and 12 h frozen.
    assert hidden["unpriced"] == pytest.approx(1.5 * 88 / (13 * 240 - 22) * (59 * DAY - 12), rel=1e-4)
    assert "agrees" not in hidden


def test_open_work_has_every_turbine_that_is_down_now_and_no_other(farm):
    found = rows(farm, "select turbine, since, maintenance_type from open_work where is_stopped order by 1")
    assert [(turbine, hours_of(since), kind) for turbine, since, kind in found] == [
        ("down in a calm", 200, "corrective"),
        ("down now", 168, "corrective"),
        ("grid is down", 230, None),
        ("long repair", 60 * DAY, "corrective"),
    ]
    assert stops(farm, "down now", "forced_outage_h, message") == [(168, 240, 72, "Pitch fault")]
    assert doubts(farm, "long repair") == [("open_stop", 40 * DAY, 0)]


def test_a_lost_end_adds_no_time_and_is_in_doubt_until_the_next_fault(farm):
    assert months(farm, "lost end")["down_h"].sum() == pytest.approx(80)
    assert doubts(farm, "lost end") == [("lost_end", 0, 4 * DAY + 8)]


@pytest.mark.parametrize("turbine", ["by code", "by text"])
def test_a_named_restart_row_ends_stops_and_nothing_after_the_export_is_observed(farm, turbine):
    assert stops(farm, turbine, "message") == [(224, 226, "Pitch drive tripped"), (470, 471, "Converter tripped")]
    assert months(farm, turbine)["observed_h"].sum() == pytest.approx(720)


def test_a_stated_end_stands_but_is_doubted_where_the_log_goes_on_as_usual(farm):
    assert (50 * DAY, 150 * DAY, FAULT) in stops(farm, "cleared late")
    assert doubts(farm, "cleared late") == [("suspect_end", 100 * DAY, 0)]
    assert availability_range(months(farm, "cleared late").sum(numeric_only=True), "operational")[1] > 1 - 50 / (
        200 * DAY
    )


def test_a_figure_that_no_working_turbine_has_is_published_as_a_probable_misread(farm):
    assert stops(farm, "cable") == [(0, 200 * DAY, FAULT)]
    assert rows(farm, "select turbine, kind from doubts where is_probable_misread") == [("cable", "stop_fills_export")]


def test_silence_before_a_daily_log_is_not_observed_but_silence_within_it_is(farm):
    new = availability(months(farm, "new"))
    assert (new["observed_h"], new["operational"]) == pytest.approx((2208, 0.9))
    assert "commissioned_on" in rows(farm, "select cure from doubts where kind = 'late_first_entry'")[0][0]
    assert months(farm, "silent")["observed_h"].sum() == pytest.approx(150 * DAY)
    assert doubts(farm, "silent") == [("silent_log", 0, 51 * DAY - 1)]


def test_an_event_is_named_after_the_fault_that_began_it(farm):
    assert stops(farm, "into service", "message") == [(30, 42, "Gearbox oil pump failed")]
    assert availability(months(farm, "into service"))["technical"] == pytest.approx(84 / 96)
    assert stops(farm, "burst", "iec_category, message") == [
        (10, 20, FAULT, "Yaw motor overload"),
        (100, 108, SERVICE, "Manual stop on site"),
    ]


@pytest.mark.parametrize(
    ("turbine", "expected"),
    [
        ("closed late", ["W1", None, "W2"]),
        ("raised after", ["W3", None]),
        ("coded", [None, "W4"]),
        ("serviced", ["W7", "W7; W8", "W7", None]),
    ],
)
def test_an_order_joins_the_right_stop(farm, turbine, expected):
    assert [orders for *_, orders in stops(farm, turbine, "work_orders")] == expected


def test_an_inspection_does_not_erase_a_repair_but_a_repair_within_a_service_is_no_baseline_failure(farm):
    failed = dict(rows(farm, "select turbine, count(*) from failures where definition = 'baseline' group by 1"))
    assert (failed["inspected"], failed["inspected blind"], failed["closed late"]) == (1, 1, 2)
    assert "serviced" not in failed
    for turbine in ("inspected", "inspected blind"):
        assert stops(farm, turbine, "iec_category, maintenance_type") == [(1, 241, FAULT, "corrective")]
        assert availability(months(farm, turbine))["technical"] == pytest.approx(1 - 240 / 720)


def test_a_month_with_no_stop_does_not_make_an_unknown_loss_zero(farm):
    own = months(farm, "unpriced")
    assert len(own) == 2
    assert availability(own)["lost_energy_mwh"] == pytest.approx(float("nan"), nan_ok=True)
    records = "select distinct lost_energy_mwh, technical_loss_mwh, lost_energy_unknown_h from performance_records"
    assert rows(farm, f"{records} where turbine = 'unpriced' and down_h > 0") == [(None, None, 12)]
