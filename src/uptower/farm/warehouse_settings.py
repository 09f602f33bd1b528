"""Hands the settings to dbt as tables, so that no user's text passes through Jinja or into SQL."""

import pyarrow as pa

from uptower.farm.contracts import squash
from uptower.farm.settings import FarmSettings
from uptower.support.sql import Connection

_TEXT, _NUMBER = pa.string(), pa.float64()


def store_settings(connection: Connection, settings: FarmSettings) -> None:
    connection.execute("create schema if not exists raw")
    for name, table_of in SETTINGS_TABLES.items():
        connection.register("given", table_of(settings))
        connection.execute(f"create or replace table raw.{name} as select * from given")


def _single_values(settings: FarmSettings) -> pa.Table:
    values = {
        **settings.model_dump(include={"timezone", "price_per_mwh"}),
        "is_price_set": settings.is_price_set,
        "hub_height_m": settings.plan.hub_height_m,
        **settings.downtime.model_dump(exclude={"ice_stops_as"}),
        **settings.work.model_dump(),
        "lost_energy_methods": settings.lost_energy.order,
        "run_up_s": round(60 * settings.lost_energy.run_up_min),
    }
    return (
        pa.Table.from_pylist([values])
        .append_column("failure_definition", pa.array([settings.failure_definition], _TEXT))
        .append_column("ice_stops_as", pa.array([settings.downtime.ice_stops_as], _TEXT))
        .append_column("offshore", pa.array([settings.offshore], pa.bool_()))
    )


def _task_types(settings: FarmSettings) -> pa.Table:
    kinds = settings.task_types.kinds()
    return pa.table({"squashed": list(kinds), "kind": list(kinds.values())})


def _visit_codes(settings: FarmSettings) -> pa.Table:
    return pa.table({"code": pa.array(settings.visit_codes, _TEXT)})


def _failure_definitions(settings: FarmSettings) -> pa.Table:
    return pa.Table.from_pylist(
        [{"definition": name, **rules.model_dump(exclude={"base"})} for name, rules in settings.definitions().items()]
    )


def _assembly_rules(settings: FarmSettings) -> pa.Table:
    return pa.Table.from_pylist(
        [{"rule_no": number, **rule.model_dump()} for number, rule in enumerate(settings.assembly_rules, 1)],
        pa.schema({"rule_no": pa.int32(), "pattern": _TEXT, "assembly": _TEXT, "subsystem": _TEXT}),
    )


def _signals(settings: FarmSettings) -> pa.Table:
    rows = [
        {"signal_column": f"signal_{number}", "signal": name, **watch._asdict()}
        for number, (name, watch) in enumerate(settings.signals().items(), 1)
    ]
    types = {"signal_column": _TEXT, "signal": _TEXT, "lowest": _NUMBER, "highest": _NUMBER, "is_counter": pa.bool_()}
    return pa.Table.from_pylist(rows, pa.schema(types))


def _components(settings: FarmSettings) -> pa.Table:
    return pa.Table.from_pylist(
        [{"component": name, **dict(component)} for name, component in settings.components.items()],
        pa.schema(dict.fromkeys(("component", "assembly", "replacement_pattern"), _TEXT)),
    )


def _contracts(settings: FarmSettings) -> pa.Table:
    rows = [
        {"contract": name, **dict(terms), **dict(terms.compensation or {})}
        for name, terms in settings.contracts.items()
    ]
    numbers = dict.fromkeys(("guarantee", "service_allowance_h", "per_mwh", "per_point", "cap"), _NUMBER)
    return pa.Table.from_pylist(
        rows, pa.schema({"contract": _TEXT, "basis": _TEXT, "starts_on": pa.date32(), **numbers})
    )


def _contract_views(settings: FarmSettings) -> pa.Table:
    return pa.Table.from_pylist(
        [
            {"contract": name, subject: listed, "counts_as": view}
            for name, terms in settings.contracts.items()
            for subject, views in (("category", terms.views), ("code", terms.codes.views))
            for listed, view in views
        ],
        pa.schema(dict.fromkeys(("contract", "category", "code", "counts_as"), _TEXT)),
    )


def _permitted_caps(settings: FarmSettings) -> pa.Table:
    rows = [
        dict(cap)
        | {"turbines": list(map(squash, cap.turbines)), "months": cap.months or None}
        | {"from_hour": cap.hours[0], "to_hour": cap.hours[1]}
        for cap in settings.permitted_caps
    ]
    types = {
        "turbines": pa.list_(_TEXT),
        "months": pa.list_(pa.int64()),
        "first_day": pa.date32(),
        "last_day": pa.date32(),
    }
    return pa.Table.from_pylist(rows, pa.schema(types | dict.fromkeys(("from_hour", "to_hour", "down_to_kw"), _NUMBER)))


SETTINGS_TABLES = {
    "settings": _single_values,
    "signals": _signals,
    "components": _components,
    "task_types": _task_types,
    "visit_codes": _visit_codes,
    "failure_definitions": _failure_definitions,
    "assembly_rules": _assembly_rules,
    "contracts": _contracts,
    "contract_views": _contract_views,
    "permitted_caps": _permitted_caps,
}
