"""The entry point of `cctcsp-bench`."""

from typing import NoReturn

from compare.cli.start import start


def main() -> NoReturn:
    start("compare.bench.command", "cctcsp-bench")
