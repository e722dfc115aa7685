"""Compiles the kernels: the modules whose first line is a `# cython:` directive.

With CCTCSP_DEBUG=1 it makes the debug build, which `make test-debug` runs.
"""

import os
import platform
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

IS_DEBUG = os.environ.get("CCTCSP_DEBUG") == "1"

# The level x86-64-v2, in flags that GCC 10 knows too. Wider vectors are chosen at run time.
BASELINE = ["-msse4.2", "-mpopcnt"] if platform.machine() == "x86_64" else []

SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if IS_DEBUG else []
DEBUG = ["-O1", "-g1", "-fno-wrapv", "-DCCTCSP_DEBUG", "-D_GLIBCXX_ASSERTIONS", *SANITIZERS]

# Fused multiply-adds round differently, and a seed should give one search on every processor.
FLAGS = [*(DEBUG if IS_DEBUG else ["-O3", "-g0"]), "-ffp-contract=off", *BASELINE]

DIRECTIVES = {
    "boundscheck": IS_DEBUG,
    "cdivision": True,
    "initializedcheck": IS_DEBUG,
    "wraparound": False,
    "auto_pickle": False,
    # Spares each kernel function a decorator, and each call a test for an exception.
    "legacy_implicit_noexcept": True,
}


def kernel(path: Path) -> Extension:
    is_cpp = b"language = c++" in path.read_bytes()
    return Extension(
        ".".join(path.with_suffix("").parts),
        [str(path)],
        include_dirs=["."],
        depends=[str(header) for header in Path("native_search").rglob("*.h")],
        extra_compile_args=[*FLAGS, "-std=c++17"] if is_cpp else FLAGS,
        extra_link_args=SANITIZERS,
    )


def kernels() -> list[Extension]:
    sources = [path for top in ("cctcsp", "native_search") for path in Path(top).rglob("*.py")]
    return [kernel(path) for path in sorted(sources) if path.read_bytes().startswith(b"# cython:")]


if __name__ == "__main__":
    setup(
        ext_modules=cythonize(kernels(), build_dir="build", compiler_directives=DIRECTIVES),
        options={"build_ext": {"parallel": os.cpu_count()}},
    )
