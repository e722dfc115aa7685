"""The fixed words of the format."""

from cctcsp.model import Allen, Endpoint

VERSION = 1

NOTES = ("name", "description")
TOP_KEYS = (
    "format",
    *NOTES,
    "$schema",
    "horizon",
    "clock",
    "parameters",
    "events",
    "composites",
    "initial",
    "constraints",
    "activations",
    "minimize",
)
CLOCK_KEYS = ("origin", "unit")
SET_KEYS = ("min", "max", "in")
DOMAIN_KEYS = ("earliest_start", "latest_end", "duration", "step")
EVENT_KEYS = (*DOMAIN_KEYS, "cost", *NOTES)
RULE_KEYS = ("if", "activate", *NOTES)

DISTANCES = {
    f"{source}_to_{target}": (source, target) for source in Endpoint for target in Endpoint
}
BINARY_TESTS = ("allen", *DISTANCES, "allowed", "forbidden")
UNARY_TESTS = ("start", "end", "duration", "picks")
RELATION_KEYS = ("from", "to", *BINARY_TESTS, "of", *UNARY_TESTS, "value", "disjoint", "if", *NOTES)

ALLEN_SPELLINGS = {
    Allen.BEFORE: ("b", "<", "p", "precedes"),
    Allen.MEETS: ("m",),
    Allen.OVERLAPS: ("o",),
    Allen.STARTS: ("s",),
    Allen.DURING: ("d",),
    Allen.FINISHES: ("f",),
    Allen.EQUALS: ("e", "=", "eq"),
    Allen.FINISHED_BY: ("fi",),
    Allen.CONTAINS: ("di",),
    Allen.STARTED_BY: ("si",),
    Allen.OVERLAPPED_BY: ("oi",),
    Allen.MET_BY: ("mi",),
    Allen.AFTER: ("bi", ">", "pi", "preceded_by"),
}
ALLEN_WORDS = {
    word: relation
    for relation, others in ALLEN_SPELLINGS.items()
    for word in (relation.value, *others)
}
