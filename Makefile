# Each target makes the virtual environment and builds the kernels first, if need be.

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PACKAGES := cctcsp native_search reformulate compare
KERNELS := $(shell grep -rl --include='*.py' '^. cython:' $(PACKAGES)) \
           $(shell find $(PACKAGES) -name '*.pxd' -o -name '*.h')

DEBUG := build/debug
DEBUG_TESTS ?= tests/native_search tests/certify/drat tests/formats/json_text
DEBUG_FUZZ ?= --seed 1 --cases 1000

.PHONY: demo test test-debug lint clean

demo: $(VENV)/.built
	$(BIN)/cctcsp solve examples/movie.json
	$(BIN)/cctcsp-compare examples/movie.json

test: $(VENV)/.built $(VENV)/.test
	$(BIN)/pytest -q -n auto --dist worksteal $(PYTEST_FLAGS)

# With ASan's defaults, the fuzzer replaces its worker as too large after every batch.
SMALL_AND_FAST := quarantine_size_mb=16:malloc_context_size=4

# Python itself has no sanitizer, so ASan is preloaded, with libstdc++ for it to see C++ exceptions.
# Python frees little at exit, and a failed allocation must reach it as a MemoryError.
SANITIZED = cd $(DEBUG) && PYTHONPATH=$$PWD PYTHONMALLOC=malloc \
    LD_PRELOAD="$$($(CC) -print-file-name=libasan.so) $$($(CC) -print-file-name=libstdc++.so)" \
    ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:$(SMALL_AND_FAST) \
    UBSAN_OPTIONS=print_stacktrace=1 $(abspath $(BIN))/python

# A kernel cannot raise, so a failed bounds check is only a warning unless it is made an error.
test-debug: $(DEBUG)/setup.py $(VENV)/.test $(VENV)/.tools
	find $(PACKAGES) tests examples pyproject.toml README.md LICENSE -type f \
	    ! -name '*.so' ! -name '*.pyc' -exec install --compare -D -m 644 {} $(DEBUG)/{} \;
	cd $(DEBUG) && find $(PACKAGES) tests \( -name '*.py' -o -name '*.pxd' \) \
	    ! -exec test -e '$(CURDIR)/{}' \; -delete
	cd $(DEBUG) && CCTCSP_DEBUG=1 $(abspath $(BIN))/python setup.py egg_info build_ext --inplace \
	    > build.log 2>&1 || { grep -v 'Implicit noexcept\|performance hint' build.log; false; }
	$(SANITIZED) -m pytest -q --capture=sys -W error::pytest.PytestUnraisableExceptionWarning \
	    $(DEBUG_TESTS) $(PYTEST_FLAGS)
	$(SANITIZED) -c 'from cctcsp.cli.main import fuzz; fuzz()' $(DEBUG_FUZZ)

lint: $(VENV)/.built $(VENV)/.test $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

clean:
	rm -rf $(VENV) build dist *.egg-info
	find $(PACKAGES) -name '*.so' -delete

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# An editable install leaves out the byte code, without which a small solve takes twice as long.
$(VENV)/.built: pyproject.toml setup.py $(KERNELS) | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	$(BIN)/python -m compileall -q $(PACKAGES)
	touch $@

# The debug build is made in a copy of the source. New flags in setup.py start it afresh.
$(DEBUG)/setup.py: setup.py
	cmp -s $< $@ || rm -rf $(DEBUG)
	install -D -m 644 $< $@

$(VENV)/.tools: pyproject.toml | $(BIN)/python
	$(BIN)/python -c "import tomllib; file = tomllib.load(open('$<', 'rb')); \
	print(*file['build-system']['requires'], *file['project']['dependencies'], sep='\n')" > $@.txt
	$(BIN)/pip install --quiet --requirement $@.txt
	touch $@

# Read from pyproject.toml, since asking pip for an extra would build the kernels again.
$(VENV)/.test $(VENV)/.lint: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -c "import tomllib; project = tomllib.load(open('$<', 'rb'))['project']; \
	print(*project['optional-dependencies']['$*'], sep='\n')" > $@.txt
	$(BIN)/pip install --quiet --requirement $@.txt
	touch $@
