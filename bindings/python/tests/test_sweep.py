import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import polyserial
from polyserial.warnings import category
from samples import FIXTURES

SMALL = {"pair": "polychoric", "n": [60, 300], "rho": 0.4, "reps": 30, "estimator": ["robust", "spearman"]}


def test_a_sweeps_tables_agree_with_each_other_its_folder_and_its_draws(tmp_path: Path) -> None:
    sweep = polyserial.simulate(SMALL, tmp_path)
    assert sweep.fits is not None
    fits = pd.DataFrame(sweep.fits)
    np.testing.assert_allclose(sweep.cells["bias"], pd.read_csv(tmp_path / "summary.csv")["bias"])
    np.testing.assert_allclose(sweep.cells["mean"], fits.groupby("cell")["estimate"].mean())
    for same in polyserial.read_sweep(tmp_path), pickle.loads(pickle.dumps(sweep)):
        pd.testing.assert_frame_equal(same.to_frame(), sweep.to_frame())

    drawn = polyserial.draw(sweep, condition=1, reps=2, first=4)[1]
    expected = [polyserial.polychoric(drawn["y1"], drawn["y2"]).rho, drawn.to_frame().rank().corr().iloc[0, 1]]
    np.testing.assert_allclose(fits.query("n == 300 and rep == 5")["estimate"], np.array(expected, float), atol=1e-6)
    assert "30 repetitions" in repr(sweep) and "spearman" in repr(sweep)


def test_a_dict_is_the_design_that_the_same_toml_is(tmp_path: Path) -> None:
    design = {
        "n": 50, "thresholds": [[0], [-1, 1]], "skew_kurtosis": np.array([[0, 0], [1, 2]]), "c": ["auto", 0.6],
        "redraw_empty_levels": True, "missing": 0.1, "factor": [{"ordinal": (0.7, -0.7)}, {"continuous": [0.5]}],
    }
    file = tmp_path / "design.toml"
    file.write_text(
        "version = 2\nn = 50\nthresholds = [[0], [-1, 1]]\nskew_kurtosis = [[0, 0], [1, 2]]\nc = ['auto', 0.6]\n"
        "redraw_empty_levels = true\nmissing = 0.1\n[[factor]]\nordinal = [0.7, -0.7]\n[[factor]]\ncontinuous = 0.5"
    )
    sweep = polyserial.simulate(design, reps=2, seed=2**60 + 1)
    assert (len(sweep.cells["cell"]), sweep.seed, sweep.folder) == (4 * 2 * 2, 2**60 + 1, None)
    pd.testing.assert_frame_equal(sweep.to_frame(), polyserial.simulate(file, reps=2, seed=2**60 + 1).to_frame())
    assert np.isnan(polyserial.draw(design)[0]["y1"]).any()


@pytest.mark.parametrize("name", ["SweepV1", "SweepV2", "SweepOfDesignV2"])
def test_the_tools_stored_folders_open(name: str) -> None:
    folder = FIXTURES / name
    np.testing.assert_allclose(polyserial.read_sweep(folder).cells["rmse"], pd.read_csv(folder / "summary.csv")["rmse"])


def test_progress_is_told_and_ctrl_c_keeps_the_finished_parts(tmp_path: Path) -> None:
    def interrupt(done: int, total: int) -> None:
        assert total == 4_000_000
        if done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        polyserial.simulate(SMALL, tmp_path, reps=1_000_000, fits=False, progress=interrupt)
    with pytest.warns(category("incomplete_sweep")):
        stopped = polyserial.read_sweep(tmp_path)
    assert not stopped.complete and 0 < stopped.cells["reps"].sum() < 4_000_000


@pytest.mark.parametrize(("design", "options", "message"), [
    ({"rho": 2}, {}, "In the design, 'rho' must be from"),
    ({"n": [50, None]}, {}, "'n' must hold finite numbers"),
    ({"n": []}, {}, "'n' is an empty list"),
    ("mian", {}, "no preset"),
    (SMALL, {"reps": 0}, "`reps` must be"),
    (SMALL, {"precision": "single"}, "`precision` can be single only"),
])
def test_a_bad_design_is_refused_before_any_work(
    design: str, options: dict[str, int], message: str, tmp_path: Path
) -> None:
    with pytest.raises(ValueError, match=message):
        polyserial.simulate(design, tmp_path / "out", **options)  # type: ignore[arg-type]
    assert not (tmp_path / "out").exists()
