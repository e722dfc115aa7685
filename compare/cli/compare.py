"""The entry point of `cctcsp-compare`."""

from typing import NoReturn

from cctcsp.cli.main import start


def main() -> NoReturn:
    start("compare.cli.compare_command", "cctcsp-compare")
