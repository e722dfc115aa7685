"""The campaign that every run of the tests makes."""

from compare.fuzz.batch import Settings
from tests.known import COMPLETE, LOCAL

DECIDERS = (*COMPLETE, "native")
CASES = 500
SETTINGS = Settings(seed=0, engines=(*DECIDERS, *LOCAL))
