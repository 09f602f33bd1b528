import numpy as np
import pytest
import xarray as xr

from uptower.analyses.step import Outcome
from uptower.support import sampling
from uptower.support.sampling import CHAINS, Convergence, Posterior, sample, summarise


def test_a_fit_with_no_effect_to_estimate_is_stored(tmp_path):
    draws = {"shape": np.arange(5.0 * CHAINS), "effects": np.empty((5 * CHAINS, 0))}
    Posterior(draws, Convergence(1.0, 400, 0, 5 * CHAINS, 1), {}, {"effects": []}).to_netcdf(str(tmp_path / "fit.nc"))
    with xr.open_dataset(tmp_path / "fit.nc", group="posterior", engine="h5netcdf") as stored:
        assert stored["effects"].shape == (CHAINS, 5, 0)
        assert stored["shape"][1].to_numpy().tolist() == [5, 6, 7, 8, 9]


@pytest.mark.slow
def test_a_fit_that_never_converges_keeps_its_draws_and_a_caution_names_it(monkeypatch):
    def two_far_modes(_):
        import pymc as pm

        pm.Potential("either_side", -200 * (pm.Flat("x", shape=6) ** 2 - 1) ** 2)

    monkeypatch.setattr(sampling, "_PLAIN_STEPS", (40, 30))
    posterior = sample(two_far_modes, {}, lambda raw: {"size": np.abs(raw["x"])}, seed=1)
    assert (posterior.diagnostics.attempts, posterior.diagnostics.is_converged) == (3, False)
    outcome = Outcome()
    outcome.add_fit("fleet_1", "the life of `gearbox`", posterior, sizes=summarise(posterior.draws["size"]))
    assert outcome.tables["sizes"]["mean"].tolist() == pytest.approx([1] * 6, abs=0.05)
    assert not outcome.tables["sizes"]["is_converged"].any()
    assert outcome.cautions[0].startswith("The fit of the life of `gearbox` did not converge")
