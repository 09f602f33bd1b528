import numpy as np
import xarray as xr

from uptower.support.sampling import CHAINS, Convergence, Posterior


def test_a_fit_with_no_effect_to_estimate_is_stored(tmp_path):
    draws = {"shape": np.arange(5.0 * CHAINS), "effects": np.empty((5 * CHAINS, 0))}
    Posterior(draws, Convergence(1.0, 400, 0, 5 * CHAINS, 1), {}, {"effects": []}).to_netcdf(str(tmp_path / "fit.nc"))
    with xr.open_dataset(tmp_path / "fit.nc", group="posterior", engine="h5netcdf") as stored:
        assert stored["effects"].shape == (CHAINS, 5, 0)
        assert stored["shape"][1].to_numpy().tolist() == [5, 6, 7, 8, 9]
