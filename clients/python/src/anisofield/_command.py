"""Finds the command, hands it data frames and options as files, and reads its JSON."""

import json
import math
import os
import shutil
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd

from ._conditions import AnisofieldError

Json = dict[str, Any]


def _find() -> list[str]:
    given = os.environ.get("ANISOFIELD")
    found = given or shutil.which("anisofield", path="node_modules/.bin") or shutil.which("anisofield")
    if found and Path(found).is_file():
        return ["node", found] if found.endswith(".js") else [found]
    problem = f"ANISOFIELD is {given}, which is not a file." if given else "The anisofield command was not found."
    remedy = "Set the environment variable ANISOFIELD to apps/cli/bin/anisofield.js in a clone that you have built."
    raise AnisofieldError("missing-command", problem, remedy)


@contextmanager
def scratch() -> Iterator[Path]:
    with TemporaryDirectory(prefix="anisofield-") as folder:
        yield Path(folder)


def _plain(value: object) -> object:
    """What JSON has no type for: arrays, NumPy's numbers, dates and paths."""
    if hasattr(value, "tolist") and getattr(getattr(value, "dtype", None), "kind", "") != "M":
        return value.tolist()
    if isinstance(value, (range, set, pd.Series, pd.Index)) or getattr(value, "ndim", 0) > 0:
        return list(value)  # type: ignore[call-overload]
    return str(value)


def _as_flag(name: str, value: object, folder: Path) -> object:
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if not isinstance(value, pd.DataFrame):
        return value
    value.to_csv(folder / name, index=False)
    return folder / name


def run(command: str, subject: object, options: Mapping[str, object], folder: Path) -> Json:
    """Runs a command on a data frame or a path. Its files go to ``folder``."""
    flags = {name.replace("_", "-"): _as_flag(name, value, folder) for name, value in options.items()}
    if any(isinstance(value, pd.DataFrame) for value in (subject, options.get("at"))):
        flags |= {"delimiter": "comma", "encoding": "utf-8"}
    # Messages name a file without the folder, so this one reads "The call has the unknown option".
    config = folder / "The call"
    config.write_text(json.dumps(flags, default=_plain), encoding="utf-8")
    words = [*_find(), command, "--json", "--config", str(config), "--", str(_as_flag("data", subject, folder))]
    done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", check=False)

    prefix = json.dumps(f"{folder}{os.sep}", ensure_ascii=False)[1:-1]
    result: Json = json.loads(done.stdout.replace(prefix, "")) if done.stdout.startswith("{") else {}
    if "error" in result:
        raise AnisofieldError(*(result["error"][key] for key in ("code", "problem", "remedy")))
    if done.returncode != 0 or not result:
        raise AnisofieldError("failed", f"anisofield {command} failed.", done.stderr.strip())
    return result
