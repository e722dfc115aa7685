"""Compiles the kernels: the modules whose first line is a `# cython:` directive."""

import os
import platform
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# The baseline has a population count. Wider vectors are chosen at run time.
BASELINE = ["-march=x86-64-v2"] if platform.machine() == "x86_64" else []

# Fused multiply-adds round differently, and a seed should give one search on every processor.
FLAGS = ["-O3", "-g0", "-ffp-contract=off", *BASELINE]

DIRECTIVES = {
    "boundscheck": False,
    "cdivision": True,
    "initializedcheck": False,
    "wraparound": False,
    "auto_pickle": False,
    # Spares each kernel function a decorator, and each call a test for an exception.
    "legacy_implicit_noexcept": True,
}


def kernels() -> list[Extension]:
    sources = [path for top in ("cctcsp", "native_search") for path in Path(top).rglob("*.py")]
    headers = [str(path) for path in Path("native_search").rglob("*.h")]
    return [
        Extension(
            ".".join(path.with_suffix("").parts),
            [str(path)],
            include_dirs=["."],
            depends=headers,
            extra_compile_args=FLAGS,
        )
        for path in sorted(sources)
        if path.read_bytes().startswith(b"# cython:")
    ]


if __name__ == "__main__":
    setup(
        ext_modules=cythonize(kernels(), build_dir="build", compiler_directives=DIRECTIVES),
        options={"build_ext": {"parallel": os.cpu_count()}},
    )
