"""All that a third party's engine needs beside `cctcsp`. docs/extending.md has an example."""

from cctcsp.engines.options import Option
from cctcsp.engines.protocol import Answer, Capability, Engine
from cctcsp.engines.registry import register_engine
from cctcsp.engines.run import Run
from cctcsp.engines.tighten import solve_by_tightening

__all__ = [
    "Answer",
    "Capability",
    "Engine",
    "Option",
    "Run",
    "register_engine",
    "solve_by_tightening",
]
