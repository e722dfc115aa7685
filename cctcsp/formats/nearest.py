"""The known word that a slip was most likely meant to be."""

from collections.abc import Collection, Iterator
from difflib import get_close_matches
from string import ascii_letters, digits
from unicodedata import normalize

_MOST_COMPARED = 500
_LONGEST = 60


def nearest(word: str, known: Collection[str]) -> str | None:
    if len(known) > _MOST_COMPARED:  # comparing with each would take seconds for each fault
        return next((guess for guess in _one_slip_from(word[:_LONGEST]) if guess in known), None)
    spellings = {_plain(choice): choice for choice in known}
    matches = get_close_matches(_plain(word), spellings, n=1, cutoff=0.65)
    return spellings[matches[0]] if matches else None


def differ_in_encoding_only(first: str, second: str) -> bool:
    return normalize("NFC", first) == normalize("NFC", second)


def _plain(word: str) -> str:
    return normalize("NFKD", word[:_LONGEST]).casefold()


def _one_slip_from(word: str) -> Iterator[str]:
    yield from (word.strip(), word.lower(), word.upper(), word.capitalize())
    yield from (normalize("NFC", word), normalize("NFD", word))
    cuts = [(word[:at], word[at:]) for at in range(len(word) + 1)]
    yield from (head + tail[1:2] + tail[:1] + tail[2:] for head, tail in cuts)
    yield from (head + tail[1:] for head, tail in cuts)
    for letter in f"{ascii_letters}{digits}_- .":
        for head, tail in cuts:
            yield from (head + letter + tail, head + letter + tail[1:])
