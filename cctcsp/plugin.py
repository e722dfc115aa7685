"""All that a third party's engine needs beside `cctcsp`. docs/extending.md has an example.

It includes every type of `cctcsp.model`.
"""

from cctcsp import model
from cctcsp.engines.options import Option
from cctcsp.engines.protocol import Answer, Capability, Conflict, Engine, Propagation, Remainder
from cctcsp.engines.registry import register_engine
from cctcsp.engines.run import Run
from cctcsp.engines.tighten import solve_by_tightening
from cctcsp.model import *  # noqa: F403

__all__ = ["Answer", "Capability", "Conflict", "Engine", "Option", "Propagation", "Remainder"]
__all__ += ["Run", "register_engine", "solve_by_tightening"]
__all__ += model.__all__
