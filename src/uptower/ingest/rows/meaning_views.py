"""Reads the distinct cells of each turbine, time or category column, and registers what they mean as `meaning_of_<column>`."""

import pyarrow as pa

from uptower.ingest.rows import log_rows
from uptower.ingest.rows.cells import Cells
from uptower.ingest.values import meanings, periods
from uptower.ingest.values.durations import duration_parser
from uptower.ingest.values.months import first_day, month_parser, require_unmangled
from uptower.ingest.values.stamps import StampReader, require_one_kind_of_date, settle_day_first


def register_meanings(cells: Cells) -> list[str]:
    """Gives those columns."""
    columns = {name: column for name, column in cells.present.items() if column.type in meanings.ARROW_TYPES}
    distinct, plain_times = {name: _distinct(cells, name) for name in columns}, {}
    for name in (name for name, column in columns.items() if column.type == "time"):
        plain_times[name], distinct[name] = meanings.split_plain_times(distinct[name])
    texts = {name: _texts(cells, name, table) for name, table in distinct.items()}
    for name, plain in plain_times.items():
        require_one_kind_of_date(plain["text"], texts[name], cells.place(name))
    stamps = StampReader(_is_day_first(cells, texts), cells.farm.timezone)
    for name, column in columns.items():
        if column.type == "time":
            texts[name] = periods.with_clocks(
                texts[name], stamps, cells.zone_of(name), cells.label(name), cells.place(name)
            )
        read = meanings.unless_missing(_reader(cells, name, stamps, texts[name]), cells.source.missing_in(name))
        known = meanings.meanings_table(distinct[name]["cell"], texts[name], column, read)
        if name in plain_times:
            known = meanings.with_plain_times(known, plain_times[name], cells.zone_of(name), column, read)
        cells.connection.register(f"meaning_of_{name}", known)
    return list(columns)


def _distinct(cells: Cells, name: str) -> pa.Table:
    return cells.connection.sql(f"""
        select distinct {cells.sql(name)} as cell, {cells.as_text(name)} as text
        from (select distinct {cells.view_columns(name)} from cells) as cells where text is not null""").to_arrow_table()


def _texts(cells: Cells, name: str, distinct: pa.Table) -> list[str]:
    """For a time, a span stands for its start or its end, and a month for its first day."""
    column, texts = cells.present[name], list[str](distinct["text"].to_pylist())
    if column.type in ("time", "date"):
        texts = [span[column.is_end] if (span := periods.split_span(text)) else text for text in texts]
    return list(map(first_day, texts)) if column.may_be_month else texts


def _is_day_first(cells: Cells, texts: dict[str, list[str]]) -> bool:
    if cells.source.day_first is not None:
        return cells.source.day_first
    dated = [name for name in cells.contract.of_type("time", "date") if name in texts]
    return settle_day_first({cells.label(name): map(periods.date_of, texts[name]) for name in dated}, cells.file_name)


def _reader(cells: Cells, name: str, stamps: StampReader, texts: list[str]) -> meanings.Reader:
    source, column = cells.source, cells.present[name]
    if column.type == "turbine":
        locations = texts if column.may_be_location else ()
        site_names = cells.farm.site_names if column.may_be_all else None
        return meanings.turbine_reader(cells.farm.names, locations, source.not_turbines, site_names)
    if column.type == "month":
        require_unmangled(texts, cells.place(name))
        return meanings.month_reader(name, month_parser(texts, source.day_first))
    if column.type in ("time", "date"):
        return meanings.time_reader(name, column, stamps, cells.zone_of(name))
    if column.type == "duration":
        unit = cells.matches[name].unit if name in cells.matches else None
        parser = duration_parser(texts, unit, source.decimal, cells.delimiter, cells.file_name, cells.label(name))
        return meanings.duration_reader(name, parser)
    if (listed := log_rows.listed(source, name)) is not None:
        return meanings.listed_reader(listed)
    return meanings.word_reader(name, column, source.values.get(name, {}))
