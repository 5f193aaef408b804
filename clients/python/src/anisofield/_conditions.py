"""The command's errors and warnings as Python's own."""


class _Coded(Exception):
    def __init__(self, code: str, problem: str, remedy: str) -> None:
        super().__init__(code, problem, remedy)
        self.code = code
        self.problem = problem
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.problem} {self.remedy} [{self.code}]"


class AnisofieldError(_Coded):
    """The command refused its input, or failed. It has a stable ``code``, a ``problem`` and a ``remedy``."""


class AnisofieldWarning(_Coded, UserWarning):
    """A check did not pass. It has a stable ``code``, a ``problem`` and a ``remedy``."""
