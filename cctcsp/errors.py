"""The exceptions that reach callers."""

from collections.abc import Iterable


class InputError(ValueError):
    """A file, an instance or an argument is wrong. `faults` has one line for each cause."""

    def __init__(self, faults: str | Iterable[str]) -> None:
        self.faults = (faults,) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(self.faults)


class EngineFault(RuntimeError):
    """An engine gave an answer that a checker refuted. The answer is never returned."""

    def __init__(self, engine: str, faults: Iterable[str]) -> None:
        self.engine = engine
        self.faults = tuple(faults)
        super().__init__(engine, self.faults)

    def __str__(self) -> str:
        return f"engine {self.engine} gave a wrong answer: {'; '.join(self.faults)}"


class Undecided(RuntimeError):
    """An engine cannot finish: a limit was reached, or the instance is beyond it.

    The message is the reason. Calls that return a result turn it into the status `unknown`.
    """
