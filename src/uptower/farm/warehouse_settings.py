"""Hands the settings to dbt as tables, so that no user's text passes through Jinja or into SQL."""

import pyarrow as pa

from uptower.farm.settings import FarmSettings
from uptower.support.sql import Connection

_TEXT = pa.string()


def store_settings(connection: Connection, settings: FarmSettings) -> None:
    single = {"timezone": settings.timezone, **settings.downtime.model_dump(), **settings.work.model_dump()}
    kinds = settings.task_types.kinds()
    tables = {
        "settings": pa.Table.from_pylist([single]).append_column(
            "failure_definition", pa.array([settings.failure_definition], _TEXT)
        ),
        "task_types": pa.table({"squashed": list(kinds), "kind": list(kinds.values())}),
        "visit_codes": pa.table({"code": pa.array(settings.visit_codes, _TEXT)}),
        "failure_definitions": pa.Table.from_pylist(
            [
                {"definition": name, **rules.model_dump(exclude={"base"})}
                for name, rules in settings.definitions().items()
            ]
        ),
        "assembly_rules": pa.Table.from_pylist(
            [{"rule_no": number, **rule.model_dump()} for number, rule in enumerate(settings.assembly_rules, 1)],
            pa.schema({"rule_no": pa.int32(), "pattern": _TEXT, "assembly": _TEXT, "subsystem": _TEXT}),
        ),
        "signals": pa.Table.from_pylist(
            [
                {"signal_column": f"signal_{number}", "signal": name, **watch._asdict()}
                for number, (name, watch) in enumerate(settings.signals().items(), 1)
            ],
            pa.schema(
                {
                    "signal_column": _TEXT,
                    "signal": _TEXT,
                    "lowest": pa.float64(),
                    "highest": pa.float64(),
                    "is_counter": pa.bool_(),
                }
            ),
        ),
        "components": pa.Table.from_pylist(
            [{"component": name, **dict(component)} for name, component in settings.components.items()],
            pa.schema(dict.fromkeys(("component", "assembly", "replacement_pattern"), _TEXT)),
        ),
    }
    connection.execute("create schema if not exists raw")
    for name, table in tables.items():
        connection.register("given", table)
        connection.execute(f"create or replace table raw.{name} as select * from given")
