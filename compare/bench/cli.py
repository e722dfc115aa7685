"""The entry point of `cctcsp-bench`."""

from typing import NoReturn

from cctcsp.cli.main import start


def main() -> NoReturn:
    start("compare.bench.command", "cctcsp-bench")
