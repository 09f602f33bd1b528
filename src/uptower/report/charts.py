"""Vega-Lite specifications, in one style. The colours are Okabe and Ito's, made for colour-blind readers."""

import json
from collections.abc import Iterable, Mapping
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd

from uptower.farm.output_contracts import RUNNING_LOSSES
from uptower.report.blocks import words

Spec = dict[str, Any]

BLUE, ORANGE, GREEN, RED, SKY, PINK, YELLOW, GREY = (
    *("#0072b2", "#e69f00", "#009e73", "#d55e00", "#56b4e9", "#cc79a7", "#f0e442", "#8c96a0"),
)
VIOLET = "#5b4a8a"
CATEGORY_COLOURS = {
    "forced_outage": RED,
    "planned_corrective_action": ORANGE,
    "scheduled_maintenance": BLUE,
    "out_of_electrical_specification": PINK,
    "requested_shutdown": YELLOW,
    "out_of_environmental_specification": SKY,
    "technical_standby": GREEN,
    "suspended": VIOLET,
    "force_majeure": "#222222",
    "unclassified": GREY,
}
LOSS_COLOURS = {"downtime": RED, **dict(zip(RUNNING_LOSSES, cycle([PINK, ORANGE, GREEN, VIOLET])))}


def chart(frame: pd.DataFrame, *layers: Spec, height: int = 260, **shared: Spec) -> Spec:
    """`shared` holds the encodings that all layers have."""
    values = json.loads(frame.to_json(orient="records", date_format="iso", double_precision=5))
    return {"data": {"values": values}, "height": height, "encoding": shared, "layer": list(layers)}


def layer(mark: str, style: Spec | None = None, **encoding: Any) -> Spec:
    return {"mark": {"type": mark, **(style or {})}, "encoding": encoding}


def quantity(field: str, title: str | None, **options: Any) -> Spec:
    return {"field": field, "type": "quantitative", "title": title, **options}


def label(field: str, title: str | None = None, **options: Any) -> Spec:
    """Labels keep the order of the rows."""
    return {"field": field, "type": "nominal", "title": title, "sort": None, **options}


def moment(field: str, title: str | None = None, **options: Any) -> Spec:
    """For times written by `wall_clock`."""
    return {"field": field, "type": "temporal", "title": title, "scale": {"type": "utc"}, **options}


def wall_clock(times: pd.Series, zone: str | None = None) -> pd.Series:
    """Times or dates as the site's clock shows them, passed off as UTC so that no browser moves them."""
    local = times.dt.tz_convert(zone) if zone else pd.to_datetime(times)
    minutes = np.datetime_as_string(local.dt.tz_localize(None).to_numpy("datetime64[m]"), timezone="UTC")
    return pd.Series(minutes, times.index, object).where(local.notna())


def colours(field: str, palette: Mapping[str, str]) -> Spec:
    return label(field, scale={"domain": list(palette), "range": list(palette.values())})


def category_colours(present: Iterable[str]) -> Spec:
    """For a `category` column that holds `words(iec_category)`."""
    names = set(present)
    return colours("category", {words(name): colour for name, colour in CATEGORY_COLOURS.items() if name in names})


def tooltips(**titles: str | tuple[str, str]) -> list[Spec]:
    """Each field's title; for a number, its title and format."""
    return [
        {"field": field, "title": title} if isinstance(title, str) else quantity(field, title[0], format=title[1])
        for field, title in titles.items()
    ]


def rows_height(count: int) -> int:
    return max(count, 1) * (26 if count <= 15 else 16 if count <= 40 else 12)


def estimates(frame: pd.DataFrame, name: str, value: str, title: str, reference: float | None = None) -> Spec:
    """One row per estimate: a dot, and a line from `low` to `high`."""
    tips = tooltips(**{name: "Name"}) + tooltips(**{value: (title, ".3~r")}, low=("From", ".3~r"), high=("To", ".3~r"))
    layers = [
        layer("rule", {"color": BLUE, "strokeWidth": 2}, x=quantity("low", title), x2={"field": "high"}, y=label(name)),
        layer(
            "point",
            {"color": BLUE, "filled": True, "size": 70, "opacity": 1},
            x=quantity(value, title),
            y=label(name),
            tooltip=tips,
        ),
    ]
    if reference is not None:
        layers.insert(0, guide(x=reference))
    return chart(frame[[name, value, "low", "high"]], *layers, height=rows_height(len(frame)))


def guide(**position: float) -> Spec:
    """A dashed line at a fixed `x` or `y`."""
    encoding = {channel: {"datum": value, "type": "quantitative"} for channel, value in position.items()}
    return {"data": {"values": [{}]}, **layer("rule", {"color": GREY, "strokeDash": [4, 4]}, **encoding)}


def band(x: Spec, low: Spec, colour: str = BLUE) -> Spec:
    """Shades from `low` to the column `high`."""
    return layer("area", {"color": colour, "opacity": 0.17}, x=x, y=low, y2={"field": "high"}) | {
        "transform": [{"filter": {"field": "low", "valid": True}}]
    }


def month_axis(months: pd.Series) -> Spec:
    """For a `month` column written by `wall_clock`."""
    ticks = {"tickCount": "month"} if months.nunique() <= 12 else {}
    return moment("month", timeUnit="utcyearmonth", axis={"format": "%b %Y", **ticks})
