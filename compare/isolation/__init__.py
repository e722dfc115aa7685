"""Engines in processes of their own, so that a crash, a hang or a blow-up costs one row."""

from compare.isolation.engine import run_engine
from compare.isolation.pool import Pool
from compare.isolation.worker import Lost, Worker

__all__ = ["Lost", "Pool", "Worker", "run_engine"]
