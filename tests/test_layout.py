import ast
import re

from support import ROOT
from uptower.farm.contracts import TABLES, contract
from uptower.farm.sources import Source


def test_library_imports_neither_the_pipeline_nor_dagster_nor_dbt():
    imported = set()
    for path in (ROOT / "src").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.split(".")[0])
    assert "duckdb" in imported
    assert {name for name in imported if name.startswith(("uptower_pipeline", "dagster", "dbt"))} == set()


def documented(page):
    return set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", (ROOT / "docs" / page).read_text()))))


def test_docs_name_every_input_column():
    assert {name for table in TABLES for name in contract(table).columns} - documented("inputs.md") == set()


def test_docs_name_every_setting():
    from uptower.farm.settings import FarmSettings

    schema = FarmSettings.model_json_schema()
    names = {name for block in (schema, *schema["$defs"].values()) for name in block.get("properties", ())}
    assert set(Source.model_fields) <= names
    assert names - documented("farm-yml.md") == set()


def test_docs_name_every_mart():
    marts = {path.stem for path in (ROOT / "dbt_project" / "models" / "marts").rglob("*.sql")}
    assert marts - documented("outputs.md") == set()
