"""The entry point of `cctcsp-fuzz`."""

from typing import NoReturn

from cctcsp.cli.main import start


def main() -> NoReturn:
    start("compare.cli.fuzz_command", "cctcsp-fuzz")
