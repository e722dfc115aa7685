"""The generators' arguments, checked before anything is allocated."""

from cctcsp.engines.options import checked_number
from cctcsp.errors import InputError


def whole(name: str, value: object, low: int, high: int) -> int:
    return int(checked_number(name, value, int, (low, high)))


def real(name: str, value: object, low: float, high: float) -> float:
    return checked_number(name, value, float, (low, high))


def checked_seed(seed: object) -> int:
    return whole("seed", seed, 0, 2**63 - 1)


def refuse_above(most: int, count: float, what: str, remedy: str) -> None:
    if count > most:
        raise InputError(
            f"the instance would have {count:,.0f} {what}, and the limit is {most:,}; "
            f"lower {remedy}"
        )
