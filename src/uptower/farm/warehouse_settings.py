"""Hands the settings to dbt as tables, so that no user's text passes through Jinja or into SQL."""

import pyarrow as pa

from uptower.farm.settings import FarmSettings
from uptower.sql import Connection


def store_settings(connection: Connection, settings: FarmSettings) -> None:
    tables = {"settings": pa.Table.from_pylist([{"timezone": settings.timezone, **settings.downtime.model_dump()}])}
    connection.execute("create schema if not exists raw")
    for name, table in tables.items():
        connection.register("given", table)
        connection.execute(f"create or replace table raw.{name} as select * from given")
