"""JSON objects as the parser hands them to the readers."""

from collections import Counter


class Repeating(dict[str, object]):
    """An object that gave some keys twice. A plain dict would keep the last one in silence."""

    repeated: list[str]


def build_object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    plain = dict(pairs)
    if len(plain) == len(pairs):
        return plain
    marked = Repeating(plain)
    marked.repeated = [key for key, n in Counter(key for key, _ in pairs).items() if n > 1]
    return marked


def canonical(word: str) -> str:
    """Keys and other fixed words may come in any letter case, with `-` or a space for `_`."""
    return word.lower().replace("-", "_").replace(" ", "_")
