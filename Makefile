PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: setup demo test test-all quick lint lint-python lint-sql benchmarks generate constraints

setup: $(READY)

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --constraint constraints.txt --editable ".[dev]"
	touch $@

demo: setup
	$(BIN)/uptower demo demo

lint: setup
	$(MAKE) --jobs 2 --output-sync --no-print-directory lint-python lint-sql

lint-python: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

lint-sql: setup
	$(BIN)/sqlfluff lint --processes 2 dbt_project

test: lint
	$(BIN)/pytest -n 2 --dist loadfile -m "not long"

test-all: lint
	$(BIN)/pytest -n 2 --dist loadfile

quick: setup
	$(BIN)/pytest -n 2 --dist loadfile -m "not slow and not long"

benchmarks: setup
	$(BIN)/python benchmarks/run_all.py $(ONLY)

generate: setup
	$(BIN)/python tools/generate.py

constraints:
	$(BIN)/uv pip compile --quiet --no-header --no-annotate --extra dev pyproject.toml --output-file constraints.txt
