"""Compiles one kernel with a fault in it, and runs the tests' campaign on `lcg` with that one.

A compiled module cannot be swapped once it is loaded, so this is a program of its own:
`python -m tests.compare.fuzz.spoilt_kernel FAULT FOLDER`. It prints the first finding.
"""

import importlib.util
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path

from Cython.Compiler.Main import compile as translate

from setup import DIRECTIVES

ROOT = Path(__file__).parents[3]
DIFFERENCES = "native_search.lcg.propagators.differences"

# For each fault: the module, the right words and the wrong ones.
KERNEL_FAULTS = {
    "a reason lacks a literal": (DIFFERENCES, "add_true(reason, edge.on)", "pass"),
    "a weakened bound is off by one": (
        DIFFERENCES,
        "source + edge.weight + target - 1",
        "source + edge.weight + target",
    ),
    "an inactive event prunes an active one": (
        DIFFERENCES,
        "if is_true(s, edge.on) and is_true(s, edge.guard):",
        "if is_true(s, edge.on):",
    ),
}


def load_spoilt(module, right, wrong, folder):
    original = ROOT.joinpath(*module.split(".")).with_suffix(".py")
    text = original.read_text()
    assert text.count(right) == 1, f"{module} no longer has {right!r} once"
    source, library = folder / original.name, folder / "spoilt.so"
    source.write_text(text.replace(right, wrong))
    options = {"include_path": [str(ROOT)], "compiler_directives": DIRECTIVES, "cplus": True}
    translated = translate(str(source), full_module_name=module, **options).c_file
    headers = [f"-I{ROOT}", f"-I{sysconfig.get_path('include')}"]
    compiler = shlex.split(sysconfig.get_config_var("CXX"))
    flags = ["-std=c++17", "-shared", "-fPIC", "-w", "-o", library]
    subprocess.run([*compiler, *flags, *headers, translated], check=True)
    specification = importlib.util.spec_from_file_location(module, library)
    sys.modules[module] = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(sys.modules[module])


def first_finding():
    """Each reason is verified, as in the debug build."""
    from compare.fuzz.examine import examine
    from native_search.lcg import solver
    from tests.compare.budget import CASES, SETTINGS

    solver.VERIFIES_REASONS = True
    for number in range(CASES):
        _, problem, plan = SETTINGS.case(number)
        own = plan.only(*(probe for probe in plan.probes if probe.engine == "lcg"))
        for finding in examine(problem, own).findings:
            return f"case {number}: {finding.text}"
    return "nothing"


if __name__ == "__main__":
    load_spoilt(*KERNEL_FAULTS[sys.argv[1]], Path(sys.argv[2]))
    print(first_finding())
