"""A fitted model, and its tables."""

import json
from functools import cached_property
from os import PathLike
from pathlib import Path

import pandas as pd

from ._command import Json
from ._conditions import AnisofieldError


class Fit:
    """The content of a fit.json. It refers to no file, so it can be pickled."""

    def __init__(self, text: str) -> None:
        self.text = text

    @cached_property
    def summary(self) -> Json:
        """What ``anisofield fit --json`` prints."""
        summary: Json = json.loads(self.text)["summary"]
        return summary

    @property
    def parameters(self) -> pd.DataFrame:
        """Each parameter's MAP, median and 95% interval."""
        return pd.DataFrame.from_dict(self.summary["parameters"], orient="index")

    @property
    def coefficients(self) -> pd.DataFrame:
        """Each coefficient's mean, SD and 95% interval."""
        return pd.DataFrame.from_dict(self.summary["coefficients"], orient="index")

    @property
    def checks(self) -> pd.DataFrame:
        """Every check, also those that passed."""
        return pd.DataFrame(self.summary["checks"], columns=["code", "severity", "message", "remedy"])

    def __repr__(self) -> str:
        data = self.summary["data"]
        return f"A fit of {data['value']} to {data['used']} of {data['rows']} rows\n{self.parameters}"


def read_fit(path: str | PathLike[str]) -> Fit:
    """Reads a fit.json, or the one in a folder."""
    file = Path(path) / "fit.json" if Path(path).is_dir() else Path(path)
    text = file.read_text(encoding="utf-8")
    if '"anisofield-fit"' not in text:
        raise AnisofieldError("invalid-fit", f"{file} is not a fit.", "Give the fit.json that a fit wrote.")
    return Fit(text)
