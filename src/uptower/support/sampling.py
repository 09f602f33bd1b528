"""Samples a PyMC model with nutpie, judges its convergence, and tries again more carefully if that fails."""

import hashlib
import inspect
import json
import os
import warnings
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from uptower.support.arrays import Floats
from uptower.support.conventions import TAIL
from uptower.support.reuse import Values, reused
from uptower.support.workdir import DETAIL

MAX_R_HAT, MIN_BULK_ESS = 1.01, 400
CHAINS = 4
Arrays = Mapping[str, NDArray[Any]]

_ATTEMPTS, _HOPELESS_R_HAT = 3, 1.05
_PLAIN_STEPS, _CORRELATED_STEPS = (250, 650), (350, 800)
"""For each chain's first attempt: tuning steps, and draws."""
_FIRST_ACCEPTANCE = 0.86
_ENERGY, _DIAGNOSTICS = "sample_stats.energy", "sample_stats.diagnostics"


@dataclass(frozen=True)
class Convergence:
    r_hat: float
    bulk_ess: float
    divergences: int
    draws: int
    attempts: int

    @property
    def checks(self) -> dict[str, bool]:
        return {
            "r_hat": self.r_hat <= MAX_R_HAT,
            "bulk_ess": self.bulk_ess >= MIN_BULK_ESS,
            "divergences": self.divergences == 0,
        }

    @property
    def is_converged(self) -> bool:
        return all(self.checks.values())


@dataclass(frozen=True)
class Posterior:
    """`draws` has chains and draws as its one first axis."""

    draws: dict[str, Floats]
    diagnostics: Convergence
    attributes: dict[str, str]
    labels: Mapping[str, list[str]]
    energy: Floats | None = None
    """By chain and draw, of the last attempt of a Hamiltonian sampler."""

    def to_netcdf(self, path: str) -> None:
        """In ArviZ's layout, with the settings, the diagnostics and a hash of the data."""
        import xarray as xr

        variables = {
            name: (["chain", "draw", *(f"{name}_{n}" for n in range(values.ndim - 1))], _by_chain(values))
            for name, values in self.draws.items()
        }
        coordinates = {"chain": range(CHAINS), "draw": range(self.diagnostics.draws // CHAINS)}
        dataset = xr.Dataset(variables, coordinates | {f"{name}_0": names for name, names in self.labels.items()})
        dataset.attrs = self.attributes | {"diagnostics": json.dumps(asdict(self.diagnostics))}
        dataset.to_netcdf(path, group="posterior", engine="h5netcdf")
        if self.energy is not None:
            stats = xr.Dataset({"energy": (["chain", "draw"], self.energy)})
            stats.to_netcdf(path, "a", group="sample_stats", engine="h5netcdf")


def _by_chain(values: Floats) -> Floats:
    return values.reshape(CHAINS, len(values) // CHAINS, *values.shape[1:])


def compile_model(build: Callable[[Any], Any], data: Arrays) -> Any:
    """`build` states the model inside a PyMC context, given the data as constants.

    JAX compiles it in seconds. Numba's code runs twice as fast, but takes a minute or two in every new process.
    """
    import_quietly()
    import nutpie
    import pymc as pm
    import pytensor

    with pytensor.config.change_flags(cxx=""):  # no C compiler is needed, and trying one is slow
        with pm.Model() as model:
            build({name: pytensor.tensor.constant(value) for name, value in data.items()})
        return nutpie.compile_pymc_model(model, var_names=[], freeze_model=False, backend="jax", gradient_backend="jax")


def sample(
    build: Callable[[Any], Any],
    data: Arrays,
    derive: Callable[[dict[str, Floats]], dict[str, Floats]],
    seed: int,
    settings: object = None,
    labels: Mapping[str, list[str]] | None = None,
    is_correlated: bool = False,
) -> Posterior:
    """`derive` turns the sampler's variables into the quantities of interest. Convergence is judged on both.

    `is_correlated` has the sampler learn the posterior's main correlations, for a model that does not remove them itself.
    """
    digest = hashlib.sha256(b"".join(np.ascontiguousarray(value).tobytes() for value in data.values())).hexdigest()
    attributes = {"data_sha256": digest, "seed": str(seed), "settings": repr(settings)}
    key = (attributes, {name: np.shape(value) for name, value in data.items()}, is_correlated)
    raw = reused(key, lambda: _until_converged(compile_model(build, data), derive, seed, is_correlated))
    energy, diagnostics = raw.pop(_ENERGY), Convergence(**raw.pop(_DIAGNOSTICS))
    return Posterior(derive(raw), diagnostics, attributes, labels or {}, energy)


def _until_converged(
    compiled: Any, derive: Callable[[dict[str, Floats]], dict[str, Floats]], seed: int, is_correlated: bool
) -> Values:
    import nutpie

    (tune, draws), acceptance = _CORRELATED_STEPS if is_correlated else _PLAIN_STEPS, _FIRST_ACCEPTANCE
    raw: dict[str, Floats] = {}
    for attempt in range(1, _ATTEMPTS + 1):
        DETAIL.debug(f"sampling {CHAINS} chains of {tune + draws:,} steps, attempt {attempt}")
        trace = nutpie.sample(
            compiled,
            chains=CHAINS,
            cores=1,  # each gradient passes through Python, so a second thread mostly waits for the first
            tune=tune,
            draws=draws,
            target_accept=acceptance,
            seed=seed + attempt,
            progress_bar=False,
            save_warmup=False,
            store_unconstrained=True,
            **(_low_rank_option() if is_correlated else {}),
        )
        for name, value in _sampled_variables(trace).items():
            chains = np.concatenate([_by_chain(raw[name]), value], axis=1) if name in raw else value.to_numpy()
            raw[name] = chains.reshape(-1, *value.shape[2:])
        derived = derive(raw)
        diagnostics = diagnose([*raw.values(), *derived.values()], int(trace.sample_stats["diverging"].sum()), attempt)
        if diagnostics.is_converged or attempt == _ATTEMPTS:
            break
        if diagnostics.divergences or diagnostics.r_hat > _HOPELESS_R_HAT:
            raw, tune, acceptance = {}, 3 * tune // 2, 1 - (1 - acceptance) / 3
        else:  # sound draws that are only too few are kept, and as many again are added
            draws = diagnostics.draws // CHAINS
    return raw | {_ENERGY: trace.sample_stats["energy"].to_numpy(), _DIAGNOSTICS: asdict(diagnostics)}


def _sampled_variables(trace: Any) -> dict[str, Any]:
    """On the sampler's own scale. Later releases of nutpie keep the transformed ones in a group of their own."""
    return {**getattr(trace, "posterior", {}), **getattr(trace, "unconstrained_posterior", {})}


def _low_rank_option() -> dict[str, Any]:
    """nutpie renamed it in 0.16.11."""
    import nutpie

    is_renamed = "adaptation" in inspect.signature(nutpie.sample).parameters
    return {"adaptation": "low_rank"} if is_renamed else {"low_rank_modified_mass_matrix": True}


def import_quietly() -> None:
    """ArviZ announces its next release on import. JAX would look for accelerators, and would spend more on passing
    each small gradient between its threads than on the gradient."""
    for name, value in {"JAX_PLATFORMS": "cpu", "PJRT_NPROC": "1"}.items():
        os.environ.setdefault(name, value)
    warnings.filterwarnings("ignore", message="PyTensor could not link to a BLAS")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FutureWarning)
        import arviz  # noqa: F401
    import jax

    jax.config.update("jax_cpu_enable_async_dispatch", False)


def diagnose(variables: list[Floats], divergences: int, attempts: int) -> Convergence:
    import_quietly()
    import arviz as az

    columns = np.hstack([values.reshape(len(values), -1) for values in variables])
    varying = [_by_chain(column) for column in columns.T if np.ptp(column) != 0]
    r_hat = np.nan_to_num([az.rhat(column) for column in varying], nan=99).max(initial=1)
    bulk_ess = np.nan_to_num([az.ess(column) for column in varying]).min() if varying else 0
    return Convergence(float(r_hat), float(bulk_ess), divergences, len(columns), attempts)


def summarise(draws: Floats, name: str = "mean") -> pd.DataFrame:
    """One row per column of `draws`: its mean, and its 90% interval as `low` and `high`."""
    columns = draws.reshape(len(draws), -1)
    low, high = np.quantile(columns, [TAIL, 1 - TAIL], axis=0)
    return pd.DataFrame({name: columns.mean(axis=0), "low": low, "high": high})


def thinned(count: int, most: int) -> NDArray[np.int64]:
    return np.linspace(0, count - 1, min(count, most)).astype(np.int64)
