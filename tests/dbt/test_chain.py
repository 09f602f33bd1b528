"""The dbt project is a one-way chain of folders, each with a described and tested interface: docs/architecture.md."""

import csv
import re
from pathlib import Path

import pytest
import yaml

from support import ROOT
from uptower.farm.output_contracts import output_tables
from uptower.support.sql import connect

pytestmark = pytest.mark.slow
DBT = ROOT / "dbt_project"
INTERMEDIATE = ["grid", "stops", "work", "energy", "failures", "condition", "doubts", "contracts", "books"]
CHAIN = ["staging", *INTERMEDIATE, "marts"]
CAP_EVIDENCE = {"setpoint", "power", "log", "farm_power"}


def folder_of(model):
    _, layer, subject, *_ = Path(model["original_file_path"]).parts
    return subject if layer == "intermediate" else layer


@pytest.fixture(scope="module")
def models(project):
    return {key: node for key, node in project.nodes.items() if node["resource_type"] == "model"}


@pytest.fixture(scope="module")
def refs(models):
    """Each model, and a model that it refers to."""
    return [(model, models[key]) for model in models.values() for key in model["depends_on"]["nodes"] if key in models]


@pytest.fixture(scope="module")
def interface(models):
    """The models that an `interface.yml` lists, and those of the chain that have a data contract."""
    names = set(output_tables())
    for folder in INTERMEDIATE:
        listed = yaml.safe_load((DBT / "models" / "intermediate" / folder / "interface.yml").read_text())
        names |= {model["name"] for model in listed["models"]}
    return {key: model for key, model in models.items() if model["name"] in names and folder_of(model) in INTERMEDIATE}


def test_every_model_has_a_place_in_the_chain(models):
    assert {folder_of(model) for model in models.values()} == set(CHAIN)


def test_a_folder_refers_only_to_those_above_it_and_so_no_intermediate_to_a_mart(refs):
    downwards = [
        (model["name"], parent["name"])
        for model, parent in refs
        if CHAIN.index(folder_of(parent)) > CHAIN.index(folder_of(model))
    ]
    assert downwards == []


def test_only_staging_reads_sources(models):
    assert {folder_of(model) for model in models.values() if model["sources"]} == {"staging"}


def test_other_folders_use_only_a_folders_interface(refs, interface):
    used = {
        parent["unique_id"]
        for model, parent in refs
        if folder_of(parent) in INTERMEDIATE and folder_of(parent) != folder_of(model)
    }
    assert used - interface.keys() == set()


def test_dbt_refuses_a_ref_to_any_other_model_of_a_folder(models, interface):
    inner = [model for key, model in models.items() if folder_of(model) in INTERMEDIATE and key not in interface]
    assert [
        model["name"] for model in inner if (model["access"], model["group"]) != ("private", folder_of(model))
    ] == []


def test_a_failure_needs_no_price(project, models):
    """The mart `failures` publishes each one's lost energy, which it joins on after they are found."""
    found_by = [key for key, model in models.items() if folder_of(model) == "failures"]
    assert project.tables["int_failures"] in found_by
    ancestors = set().union(*(project.upstream[key] for key in found_by)) & models.keys()
    assert [key for key in ancestors if folder_of(models[key]) == "energy"] == []


def test_every_column_of_an_interface_model_is_described(interface, worked):
    undescribed = {
        (model["name"], column)
        for model in interface.values()
        for column in worked.table(model["name"]).columns
        if not model["columns"].get(column, {}).get("description")
    }
    # A signal's columns are named by the farm, so the model's own description tells of them.
    assert undescribed == {("int_signal_hours", f"wind_speed_ms_{measure}") for measure in ("mean", "least", "most")}
    assert [model["name"] for model in interface.values() if not model["description"]] == []


def test_every_interface_model_has_a_data_test_or_a_unit_test(project, interface):
    tested = {project.nodes[key]["attached_node"] for key in project.tests.values()}
    tested |= {project.tables[test["model"]] for test in project.manifest["unit_tests"].values()}
    assert interface.keys() - tested == set()


def test_no_mart_is_only_a_copy_of_one_model(models):
    def is_copy(model):
        sql = re.sub(r"--.*|\{\{ config\(.*\}\}", "", model["raw_code"])
        return re.fullmatch(r"\s*select\s+(\w+\.)?\*\s+from\s+\{\{[^}]*\}\}(\s+as\s+\w+)?\s*", sql)

    assert [model["name"] for model in models.values() if folder_of(model) == "marts" and is_copy(model)] == []


def expected_values(project, column, *folders):
    """What the unit tests of those folders expect in a column."""
    tests = [test for test in project.manifest["unit_tests"].values() if folder_of(test) in folders]
    rows = [row for test in tests if test["expect"]["format"] != "sql" for row in test["expect"]["rows"]]
    return {row[column] for row in rows if column in row}


def test_a_unit_test_raises_every_kind_of_doubt(project):
    kinds = {row["kind"] for row in csv.DictReader((DBT / "seeds" / "doubt_kinds.csv").read_text().splitlines())}
    assert expected_values(project, "kind", "stops", "doubts") == kinds


def test_a_unit_test_shows_every_evidence_of_a_cap(project):
    assert expected_values(project, "evidence", "energy") == CAP_EVIDENCE


def failures_after_typo(project, workdir, model, right, wrong, *dependants):
    """Builds a model with a typo, and its dependants. The SQL is edited in a copy of the parsed project."""
    from dbt.contracts.graph.manifest import Manifest

    from uptower_pipeline.dbt.runner import invoke

    manifest = Manifest.from_msgpack(project.parsed)
    node = manifest.nodes[project.tables[model]]
    assert right in node.raw_code
    node.raw_code = node.raw_code.replace(right, wrong, 1)
    arguments = ["build", "--indirect-selection", "empty", "--select", model, *dependants]
    results = invoke(workdir, arguments, parsed=manifest.to_msgpack()).results
    return {result.node.name: result.message for result in results if result.status in ("error", "fail")}


@pytest.mark.parametrize(
    ("model", "right", "wrong", "guard"),
    [
        ("int_stop_doubts", "as maybe_up_from", "as maybe_up_form", "int_disagreements"),
        ("int_misreads", "as hours", "as huors", "int_doubts"),
        ("int_restrained_slots", "weak.first_slot as episode", "weak.first_slot as epsiode", "int_restrained_slots"),
    ],
)
def test_a_misspelt_column_of_a_doubt_or_a_loss_fails_the_build_by_name(
    project, worked_workdir, model, right, wrong, guard
):
    failures = failures_after_typo(project, worked_workdir, model, right, wrong, guard)
    assert list(failures) == [guard]
    assert "enforced contract" in failures[guard]
    assert wrong.split()[-1] in failures[guard]


def test_a_misspelt_kind_of_loss_fails_the_build(project, worked_workdir):
    with connect(worked_workdir.warehouse) as connection:
        connection.execute(
            "insert into int_weak_spans (turbine, first_slot, last_slot, is_loss) "
            "select turbine, min(slot), max(slot), true from int_slots group by turbine"
        )
    guard = "every_loss_is_of_a_declared_kind"
    typo = ("'underperformance'", "'underperformence'")
    assert list(failures_after_typo(project, worked_workdir, "int_restrained_slots", *typo, guard)) == [guard]
