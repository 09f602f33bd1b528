import re
from importlib import import_module

import pytest

import generate
from run_all import BENCHMARKS
from support import ROOT
from uptower.analyses.registry import STEPS
from uptower.farm.contracts import TABLES, contract
from uptower.farm.output_contracts import output_tables
from uptower.farm.sources import Source

PUBLIC = [
    ".".join(path.parent.relative_to(ROOT / root).parts)
    for root in ("src", "orchestration")
    for path in sorted((ROOT / root).rglob("__init__.py"))
    if "__all__ =" in path.read_text()
]


@pytest.mark.parametrize("package", PUBLIC)
def test_every_public_name_has_a_docstring_of_its_own(package):
    module = import_module(package)
    docstrings = {name: getattr(module, name).__doc__ or f"{name}(" for name in module.__all__}
    assert [name for name, text in docstrings.items() if text.startswith(f"{name}(")] == []


def documented(page):
    return set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", (ROOT / "docs" / page).read_text()))))


def test_docs_name_every_input_table_and_column():
    names = {name for table in TABLES for name in (table, *contract(table).columns)}
    assert names - documented("inputs.md") == set()


def test_docs_name_every_setting():
    from uptower.farm.settings import FarmSettings

    schema = FarmSettings.model_json_schema()
    names = {name for block in (schema, *schema["$defs"].values()) for name in block.get("properties", ())}
    assert set(Source.model_fields) <= names
    assert names - documented("farm-yml.md") == set()


def test_every_link_in_the_docs_leads_somewhere_and_the_readme_lists_every_page():
    def anchors(page):
        titles = re.findall(r"(?m)^#+ (.+)", page.read_text())
        return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}

    pages = sorted((ROOT / "docs").glob("*.md"))
    for page in (ROOT / "README.md", *pages):
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            assert not anchor or anchor in anchors(target), (page.name, path, anchor)
    assert [page.name for page in pages if f"(docs/{page.name})" not in (ROOT / "README.md").read_text()] == []


def test_one_command_runs_every_benchmark():
    scripts = {path.stem for path in (ROOT / "benchmarks").glob("*.py") if "__main__" in path.read_text()}
    assert scripts - {"run_all", "pandas_catalogue"} == set(BENCHMARKS)


def test_every_mart_has_a_contract_and_every_step_reads_only_tables_that_have_one():
    marts = {path.stem for path in (ROOT / "dbt_project" / "models" / "marts").glob("*/*.sql")}
    built_by_dbt = {name for name, table in output_tables().items() if table.step is None}
    assert marts <= built_by_dbt
    assert {name for step in STEPS for name in step.reads} <= built_by_dbt


def test_what_is_generated_is_current():
    """If not, run `make generate`."""
    assert [path for path, text in generate.generated().items() if path.read_text() != text] == []


def test_no_private_part_of_a_library_is_imported():
    source = "".join(path.read_text() for root in ("src", "orchestration") for path in (ROOT / root).rglob("*.py"))
    assert re.findall(r"(?m)^\s*(?:from|import) \w+(?:\.\w+)*\._\w+", source) == []


def test_no_text_column_takes_the_unit_of_a_number_with_the_same_name():
    columns = {(name, key): column for name, table in output_tables().items() for key, column in table.columns.items()}
    assert [place for place, column in columns.items() if column.type == "varchar" and column.unit] == []
