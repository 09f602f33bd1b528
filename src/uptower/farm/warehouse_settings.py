"""Hands the settings to dbt as tables, so that no user's text passes through Jinja or into SQL."""

import pyarrow as pa

from uptower.farm.settings import FarmSettings
from uptower.support.sql import Connection

_TEXT = pa.string()


def store_settings(connection: Connection, settings: FarmSettings) -> None:
    single = {
        **settings.model_dump(include={"timezone", "price_per_mwh"}),
        **settings.downtime.model_dump(),
        **settings.work.model_dump(),
        "lost_energy_methods": settings.lost_energy.order,
        "run_up_s": round(60 * settings.lost_energy.run_up_min),
    }
    kinds = settings.task_types.kinds()
    tables = {
        "settings": pa.Table.from_pylist([single])
        .append_column("failure_definition", pa.array([settings.failure_definition], _TEXT))
        .append_column("offshore", pa.array([settings.offshore], pa.bool_())),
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
        "contracts": _contracts(settings),
        "contract_views": _contract_views(settings),
    }
    connection.execute("create schema if not exists raw")
    for name, table in tables.items():
        connection.register("given", table)
        connection.execute(f"create or replace table raw.{name} as select * from given")


def _contracts(settings: FarmSettings) -> pa.Table:
    numbers = dict.fromkeys(("guarantee", "service_allowance_h", "per_mwh", "per_point", "cap"), pa.float64())
    return pa.Table.from_pylist(
        [{"contract": name, **dict(own), **dict(own.compensation or {})} for name, own in settings.contracts.items()],
        pa.schema({"contract": _TEXT, "basis": _TEXT, "starts_on": pa.date32(), **numbers}),
    )


def _contract_views(settings: FarmSettings) -> pa.Table:
    return pa.Table.from_pylist(
        [
            {"contract": name, subject: listed, "counts_as": view}
            for name, own in settings.contracts.items()
            for subject, views in (("category", own.views), ("code", own.codes.views))
            for listed, view in views
        ],
        pa.schema(dict.fromkeys(("contract", "category", "code", "counts_as"), _TEXT)),
    )
