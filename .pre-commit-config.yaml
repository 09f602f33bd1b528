# The hooks use the pinned tools in .venv: run `make setup`, then `.venv/bin/pre-commit install`.
repos:
  - repo: local
    hooks:
      - {id: ruff-check, name: ruff check, entry: .venv/bin/ruff check --fix, language: system, types: [python]}
      - {id: ruff-format, name: ruff format, entry: .venv/bin/ruff format, language: system, types: [python]}
      - {id: mypy, name: mypy, entry: .venv/bin/mypy, language: system, types: [python], pass_filenames: false}
      - {id: sqlfluff, name: sqlfluff, entry: .venv/bin/sqlfluff lint, language: system, types: [sql]}
