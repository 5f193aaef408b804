"""One function for each command."""

import warnings
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ._command import Json, run, scratch
from ._conditions import AnisofieldError, AnisofieldWarning
from ._fit import Fit, read_fit

File = str | PathLike[str]

# Follows each row of `at` through the command, which may repeat it for each time.
_ROW = "anisofield_row"


def _warn(checks: Iterable[Json], prefix: str = "") -> None:
    for check in checks:
        if check["severity"] == "warning":
            warnings.warn(AnisofieldWarning(check["code"], prefix + check["message"], check["remedy"]), stacklevel=3)


def _names(option: Any) -> list[str]:  # noqa: ANN401
    return [] if option is None else option.split(",") if isinstance(option, str) else list(option)


def _with_factors(data: object, options: Json) -> Json:
    """A CSV file cannot say that a column of numbers holds categories."""
    if not isinstance(data, pd.DataFrame):
        return options
    factors = _names(options.get("factors"))
    covariates = [name.strip() for name in _names(options.get("covariates"))]
    categories = [name for name in covariates if name in data and isinstance(data[name].dtype, pd.CategoricalDtype)]
    return {**options, "factors": list(dict.fromkeys(factors + categories))}


def _saved(model: Fit | File, folder: Path) -> File:
    if not isinstance(model, Fit):
        return model
    (folder / "fit.json").write_text(model.text, encoding="utf-8")
    return folder / "fit.json"


def _run_for_table(command: str, model: Fit | File, options: Json, folder: Path) -> tuple[Json, pd.DataFrame]:
    if "out" in options:
        problem = f"{command}() returns its table, and takes no out."
        raise AnisofieldError("invalid-option", problem, "Save the table yourself, or run the command.")
    summary = run(command, _saved(model, folder), {**options, "out": folder / "table.csv"}, folder)
    return summary, pd.read_csv(folder / "table.csv", float_precision="round_trip", low_memory=False)


def _described(table: pd.DataFrame, summary: Json) -> pd.DataFrame:
    table.attrs["summary"] = summary
    return table


def fit(data: pd.DataFrame | File, value: str, *, out: File | None = None, **options: object) -> Fit:
    """Fits the column ``value``. With ``out``, the fit and its report are also written to that folder."""
    with scratch() as folder:
        target = folder if out is None else out
        flags = {"report": out is not None, **_with_factors(data, options), "value": value, "out": target}
        _warn(run("fit", data, flags, folder)["checks"])
        return read_fit(target)


def predict(model: Fit | File, at: pd.DataFrame | File | None = None, **options: object) -> pd.DataFrame:
    """Predicts at the rows of ``at``, or else on a grid. The results follow the columns of ``at``."""
    points = at.assign(**{_ROW: range(len(at))}) if isinstance(at, pd.DataFrame) else at
    with scratch() as folder:
        summary, table = _run_for_table("predict", model, {"grid": at is None, **options, "at": points}, folder)
    if isinstance(at, pd.DataFrame):
        # The caller's columns come first. They are put back as they were, with their types and their index.
        count = len(at.columns)
        own = at.iloc[table[_ROW]].set_axis(table.columns[:count], axis="columns")
        table = own.assign(**{name: table[name].to_numpy() for name in table.columns[count:] if name != _ROW})
    _warn(summary["checks"])
    return _described(table, summary)


def total(model: Fit | File, at: pd.DataFrame | File | None = None, **options: object) -> pd.DataFrame:
    """Totals and averages over the cells of ``at`` or the polygons of ``regions``: a row for each time and region."""
    with scratch() as folder:
        summary, table = _run_for_table("total", model, {**options, "at": at}, folder)
    # CSV puts an apostrophe before a name that looks like a formula, so the names come from the JSON.
    table["region"] = [row["region"] for row in summary.pop("totals") + summary.pop("changes", [])]
    _warn(summary["checks"])
    return _described(table, summary)


def compare(data: pd.DataFrame | File, value: str, **options: object) -> pd.DataFrame:
    """Fits several models: a row of scores for each. The verdict is in ``attrs["summary"]``."""
    with scratch() as folder:
        summary = run("compare", data, {**_with_factors(data, options), "value": value}, folder)
    for model in summary["models"]:
        _warn(model["fit"]["checks"], f"{model['name']}: ")
    rows = [
        {
            "model": model["name"],
            "log_evidence": model["logEvidence"],
            **model["scores"],
            "difference": model["differences"],
        }
        for model in summary["models"]
    ]
    return _described(pd.json_normalize(rows, sep="_"), summary)


def draws(model: Fit | File, **options: object) -> pd.DataFrame:
    """Equally weighted posterior draws, with a column for each parameter."""
    with scratch() as folder:
        return pd.DataFrame(run("draws", _saved(model, folder), options, folder)["draws"])
