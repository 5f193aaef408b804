"""Runs the real command, which the environment variable ANISOFIELD names."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import anisofield

QUICK = {"field": "exact", "engine": "laplace", "threads": 1}
HELD = {"range": 4.0, "ratio": 2.0, "azimuth": 30.0, "sigma": 1.0}

pytestmark = pytest.mark.filterwarnings("ignore::anisofield.AnisofieldWarning")


@pytest.fixture(scope="module")
def wells() -> pd.DataFrame:
    k = np.arange(30)
    x, y = 10 * (k * 0.618034 % 1), k / 3
    soil = pd.Categorical(k % 3 + 1)
    return pd.DataFrame({"x": x, "y": y, "soil": soil, "level": np.sin(x / 2) + np.cos(y / 3) + np.sin(7.0 * k) / 5})


@pytest.fixture(scope="module")
def model(wells: pd.DataFrame) -> anisofield.Fit:
    fitted = anisofield.fit(wells, "level", covariates="soil", fixed=HELD, range_below=np.float32(0.5), **QUICK)
    return pickle.loads(pickle.dumps(fitted))


def test_options_reach_the_command_and_a_categorical_column_is_a_factor(model: anisofield.Fit) -> None:
    assert model.parameters.loc[list(HELD), "map"].to_dict() == pytest.approx(HELD)
    assert model.summary["options"]["rangeBelow"] == 0.5
    assert list(model.coefficients.index) == ["(intercept)", "soil=2", "soil=3"]
    assert "30 of 30 rows" in repr(model)


def test_predict_keeps_the_callers_columns_and_index(model: anisofield.Fit, wells: pd.DataFrame) -> None:
    at = wells.iloc[[7, 2, 11]].assign(label=["=1+1", "007", 'å, "b"'], mean=1)
    at.loc[2, "x"] = np.nan
    result = anisofield.predict(model, at, exceed=np.array([0, 1]))
    pd.testing.assert_frame_equal(result.iloc[:, :6], at.rename(columns={"mean": "mean_input"}))
    assert result["mean"].isna().tolist() == [False, True, False]
    known = result.dropna()
    assert ((known["level"] - known["mean"]).abs() < 3 * known["obs_sd"]).all()
    assert (known["exceed_0"] >= known["exceed_1"]).all()


def test_a_total_is_the_sum_of_area_times_prediction(model: anisofield.Fit, wells: pd.DataFrame) -> None:
    cells = wells.drop(columns="level").assign(size=np.arange(30) + 1.0, side=["=east", "west"] * 15)
    totals = anisofield.total(model, cells, area="size", by="side", draws=1).set_index("region")
    predicted = anisofield.predict(model, cells, draws=1)
    expected = (predicted["size"] * predicted["mean"]).groupby(cells["side"]).sum()
    assert totals["total_mean"].to_dict() == pytest.approx(expected.to_dict(), rel=1e-5)


def test_draws_have_a_column_for_each_parameter(model: anisofield.Fit) -> None:
    draws = anisofield.draws(model, draws=20)
    assert (len(draws), list(draws)) == (20, list(model.parameters.index))


def test_compare_gives_a_row_for_each_model(wells: pd.DataFrame) -> None:
    table = anisofield.compare(wells, "level", models=["pc", "isotropic"], **QUICK)
    assert table["model"].tolist() == ["pc", "isotropic"]
    assert table["difference_crps_mean"][1] == pytest.approx(table["crps"][1] - table["crps"][0])
    assert table.attrs["summary"]["logBayesFactor"] == pytest.approx(-table["log_evidence"].diff()[1])


def test_a_failed_check_is_a_warning_and_out_keeps_the_fit(wells: pd.DataFrame, tmp_path: Path) -> None:
    with pytest.warns(anisofield.AnisofieldWarning) as caught:
        fitted = anisofield.fit(wells.assign(y=wells["x"]), "level", out=tmp_path, report=False, loo=False, **QUICK)
    assert "direction-unidentified" in [warning.message.code for warning in caught]
    assert caught[0].filename == __file__
    assert anisofield.read_fit(tmp_path).text == fitted.text


@pytest.mark.parametrize(
    ("options", "code", "words"),
    [({"value": "rain"}, "missing-column", "rain"), ({"value": "level", "colour": 1}, "invalid-config", "The call")],
)
def test_a_refusal_is_an_error_with_its_code(wells: pd.DataFrame, options: dict, code: str, words: str) -> None:
    with pytest.raises(anisofield.AnisofieldError, match=words) as caught:
        anisofield.fit(wells, **options)
    assert caught.value.code == code
    assert "anisofield-" not in str(caught.value)


def test_a_missing_command_is_explained(wells: pd.DataFrame, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("ANISOFIELD", "nowhere")
    with pytest.raises(anisofield.AnisofieldError, match="Set the environment variable"):
        anisofield.fit(wells, "level")
