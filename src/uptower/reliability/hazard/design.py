"""Turns recurrent events into the arrays that the likelihood reads.

The hazard is shape * t^(shape - 1) * exp(b0 + x.b + spline(t)) * frailty. A row's cumulative hazard is its value at the
row's end less that at its entry, so each is a signed *point*. Time and covariates are centred, and the parameters are
scaled by a crude fit. That changes how the sampler moves, and not the posterior.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.interpolate import BSpline
from scipy.optimize import minimize_scalar

from uptower.errors import DataError, NotEnoughData
from uptower.reliability.flags import flags
from uptower.support.arrays import Floats

MIN_EVENTS = 20
MAX_KNOTS = 12
STEPS = MAX_KNOTS + 3
"""Steps of a spline's random walk. With fewer knots, the spare ones touch no data."""
GRID = 256


@dataclass(frozen=True)
class HazardSpec:
    """Names the columns and the terms of a model.

    `duration` is the time at a row's end, and `entry` that at its start if not 0. Rows that share a `gap` are pieces of one
    observation. `unit` gives the frailty. A covariate that is not numeric is a factor, whose first level is the
    reference. `splines` gives the inner knots for each value of the column `follows` that has a time-varying effect.
    """

    duration: str = "duration_days"
    event: str = "is_failure"
    unit: str | None = "turbine"
    entry: str | None = None
    gap: str | None = None
    baseline: Literal["weibull", "exponential"] = "weibull"
    covariates: Sequence[str] = ()
    follows: str = "follows"
    splines: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Spline:
    """A cubic B-spline on log(1 + t / scale), level beyond `last`, as a level and rotated steps of its weights."""

    knots: int
    scale: float
    last: float
    centre: Floats = field(default_factory=lambda: np.zeros(STEPS))
    rotation: Floats = field(default_factory=lambda: np.eye(STEPS))

    def basis(self, times: Floats) -> Floats:
        position = np.log1p(np.minimum(times, self.last) / self.scale) / np.log1p(self.last / self.scale)
        knots = np.pad(np.linspace(0, 1, self.knots + 2), 3, "edge")
        weights = BSpline(knots, np.eye(self.knots + 4), 3)(np.clip(position, 0, 1))
        by_step = np.cumsum(weights[:, ::-1], axis=1)[:, ::-1][:, 1:]
        return np.asarray((np.pad(by_step, ((0, 0), (0, STEPS - by_step.shape[1]))) - self.centre) @ self.rotation)


class Design:
    def __init__(self, rows: pd.DataFrame, spec: HazardSpec) -> None:
        _require_usable(rows, spec)
        self.rows, self.spec = rows, spec
        self.events, (self.entry, self.exit) = rows[spec.event].to_numpy(bool), self._times(rows)
        self.units = pd.Index(sorted(rows[spec.unit].unique()) if spec.unit else ["all"])
        self.levels = {
            name: list(pd.Categorical(rows[name]).remove_unused_categories().categories)
            for name in spec.covariates
            if not pd.api.types.is_numeric_dtype(rows[name])
        }
        self.crude_shape = self._crude_shape() if spec.baseline == "weibull" else 1.0
        self.log_scale = float(np.average(np.log(self.exit), weights=self.exit**self.crude_shape))
        first, last = self.exit.max() * 1e-7, self.exit.max() * 2
        self.grid = np.geomspace(max(first, self._spline_scale / 1000), last, GRID)
        self.groups = max(len(spec.splines), 1)
        covariates = self._covariates(rows)
        self.terms, self.means = list(covariates), covariates[self.events].mean().to_numpy()
        self.width = 1 + len(self.terms)
        self.splines: dict[str, Spline] = {}
        self.data = self._spline_data()
        self.data |= self.points(rows) | self._event_data() | self._scaling()

    @property
    def _spline_scale(self) -> float:
        """About a day for a typical farm, so that a spike just after the work has knots of its own."""
        return float((self.exit - self.entry).sum() / self.events.sum() / 30)

    def _times(self, rows: pd.DataFrame) -> tuple[Floats, Floats]:
        ends = rows[self.spec.duration].to_numpy(float)
        return rows[self.spec.entry].to_numpy(float) if self.spec.entry else np.zeros_like(ends), ends

    def _crude_shape(self) -> float:
        def loss(shape: float) -> float:
            top = self.exit.max()
            exposure = ((self.exit / top) ** shape - (self.entry / top) ** shape).sum()
            return float(np.log(exposure / shape) - shape * np.log(self.exit[self.events] / top).mean())

        return float(minimize_scalar(loss, bounds=(0.05, 5)).x)

    def _covariates(self, rows: pd.DataFrame) -> pd.DataFrame:
        """The last columns are the splines' levels."""
        columns: dict[str, Any] = {}
        for name in self.spec.covariates:
            if name in self.levels:
                columns |= {f"{name}_{level}": rows[name] == level for level in self.levels[name][1:]}
            else:
                columns[name] = rows[name]
        columns |= {f"level_{effect}": rows[self.spec.follows] == effect for effect in self.spec.splines}
        return pd.DataFrame(columns, rows.index).fillna(False).astype(float)

    def matrix(self, rows: pd.DataFrame) -> Floats:
        return np.column_stack([np.ones(len(rows)), self._covariates(rows).to_numpy() - self.means])

    def group(self, rows: pd.DataFrame) -> NDArray[np.int64]:
        """0 for a row with no spline, else its spline's number from 1."""
        if not self.spec.splines:
            return np.zeros(len(rows), np.int64)
        return np.asarray(pd.Index(list(self.spec.splines)).get_indexer(rows[self.spec.follows]) + 1, np.int64)

    def unit(self, rows: pd.DataFrame) -> NDArray[np.int64]:
        """-1 for a unit that the fit has not seen."""
        return np.asarray(
            self.units.get_indexer(rows[self.spec.unit]) if self.spec.unit else np.zeros(len(rows)), np.int64
        )

    def points(self, rows: pd.DataFrame) -> dict[str, NDArray[Any]]:
        entry, ends = self._times(rows)
        row = np.concatenate([np.arange(len(rows)), np.flatnonzero(entry > 0)])
        log_time = np.log(np.concatenate([ends, entry[entry > 0]]))
        cells, cell = np.unique(self.matrix(rows), axis=0, return_inverse=True)
        position = np.interp(log_time, np.log(self.grid), np.arange(GRID))
        below = np.minimum(position.astype(np.int64), GRID - 2)
        return {
            "cells": cells,
            "point_row": row,
            "point_cell": cell.ravel()[row],
            "point_unit": self.unit(rows)[row],
            "point_sign": np.where(np.arange(len(row)) < len(rows), 1.0, -1.0),
            "point_log_time": log_time - self.log_scale,
            "point_below": self.group(rows)[row] * GRID + below,
            "point_part": position - below,
        }

    def event_basis(self) -> Floats:
        """By row, each spline's basis at the row's end, side by side."""
        basis, group = np.zeros((len(self.rows), self.groups, STEPS)), self.group(self.rows)
        for number, spline in enumerate(self.splines.values()):
            basis[group == number + 1, number] = spline.basis(self.exit[group == number + 1])
        return basis.reshape(len(self.rows), -1)

    def _spline_data(self) -> dict[str, NDArray[Any]]:
        """Rotates each spline's steps so that the data informs each separately, and by a known amount."""
        edges, group = np.concatenate([[0], self.grid]), self.group(self.rows)
        middles = np.concatenate([[self.grid[0] / 2], np.sqrt(self.grid[1:] * self.grid[:-1])])
        basis, information, score = np.zeros((self.groups, GRID, STEPS)), *np.zeros((2, self.groups, STEPS))
        first_weight = np.zeros((self.width, self.groups, STEPS))
        for number, (effect, knots) in enumerate(self.spec.splines.items()):
            is_in_group = group == number + 1
            plain = Spline(knots, self._spline_scale, float(np.quantile(self.exit[is_in_group], 0.98)))
            spent = np.clip(edges, self.entry[is_in_group, None], self.exit[is_in_group, None]) ** self.crude_shape
            share = np.diff(spent).sum(axis=0) / np.diff(spent).sum()
            centre = share @ plain.basis(middles)
            centred, events = plain.basis(middles) - centre, self.events & is_in_group
            values, rotation = np.linalg.eigh(events.sum() * centred.T @ (share[:, None] * centred))
            spline = self.splines[effect] = Spline(knots, plain.scale, plain.last, centre, rotation)
            basis[number], information[number] = spline.basis(middles), np.maximum(values, 0)
            score[number] = spline.basis(self.exit[events]).sum(axis=0)
            first_weight[1 + self.terms.index(f"level_{effect}"), number] = centre @ rotation
        return {
            "log_grid": np.log(self.grid) - self.log_scale,
            "basis": basis,
            "information": information,
            "score": score,
            "first_weight": first_weight.reshape(self.width, -1),
        }

    def _event_data(self) -> dict[str, NDArray[Any]]:
        """All that the events add to the likelihood is linear in the parameters, so it is summed once."""
        events = self.events
        return {
            "unit_events": np.bincount(self.unit(self.rows), events, len(self.units)),
            "event_covariates": self.matrix(self.rows)[events].sum(axis=0),
            "event_basis": self.event_basis()[events].sum(axis=0),
            "event_log_time": np.array((np.log(self.exit[events]) - self.log_scale).sum()),
            "event_log_raw_time": np.array(np.log(self.exit[events]).sum()),
        }

    def _scaling(self) -> dict[str, NDArray[Any]]:
        scale, count = np.exp(self.log_scale), self.events.sum()
        exposure = (self.exit / scale) ** self.crude_shape - (self.entry / scale) ** self.crude_shape
        matrix, prior_sd, start = self.matrix(self.rows), np.full(self.width, 5.0), np.zeros(self.width)
        prior_sd[1 + len(self.terms) - len(self.splines) : 1 + len(self.terms)] = 1
        precision = matrix.T @ (matrix * (count * exposure / exposure.sum())[:, None]) + np.diag(prior_sd**-2)
        start[0] = np.log(count / exposure.sum())
        return {
            "prior_sd": prior_sd,
            "coefficient_start": start,
            "coefficient_scale": np.linalg.inv(np.linalg.cholesky(precision)).T,
            "log_shape_start": np.array(np.log(self.crude_shape)),
            "log_shape_scale": np.array(count**-0.5),
            "is_weibull": np.array(float(self.spec.baseline == "weibull")),
            "has_frailty": np.array(float(self.spec.unit is not None)),
        }


def _require_usable(rows: pd.DataFrame, spec: HazardSpec) -> None:
    needed = [name for name in (spec.duration, spec.event, spec.unit, spec.entry, spec.gap, *spec.covariates) if name]
    for name in (*needed, *([spec.follows] if spec.splines else [])):
        if name not in rows or (name in needed and rows[name].isna().any()):
            raise DataError(f"The column `{name}` is missing or has empty cells. Fill it, or change the HazardSpec.")
    if not (rows[spec.duration] > (rows[spec.entry].clip(lower=0) if spec.entry else 0)).all():
        raise DataError(f"`{spec.duration}` must be above 0, and above the entry time, in every row. Drop the others.")
    if (events := int(flags(rows[spec.event], spec.event).sum())) < MIN_EVENTS:
        raise NotEnoughData(f"It needs {MIN_EVENTS} failures whose gap has a known start, and there are {events}.")
    for effect, knots in spec.splines.items():
        if not (0 <= knots <= MAX_KNOTS and (rows[spec.follows] == effect).any()):
            raise DataError(f"The spline `{effect}` needs 0 to {MAX_KNOTS} knots, and rows that follow it.")
