# Each target makes the virtual environment and builds the kernels first, if need be.

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PACKAGES := cctcsp native_search reformulate compare
KERNELS := $(shell grep -rl --include='*.py' '^. cython:' $(PACKAGES)) \
           $(shell find $(PACKAGES) -name '*.pxd' -o -name '*.h')

.PHONY: demo test lint clean

demo: $(VENV)/.built
	$(BIN)/cctcsp solve examples/movie.json
	$(BIN)/cctcsp-compare examples/movie.json

test: $(VENV)/.built $(VENV)/.test
	$(BIN)/pytest -q -n auto --dist worksteal $(PYTEST_FLAGS)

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

# Read from pyproject.toml, since asking pip for an extra would build the kernels again.
$(VENV)/.test $(VENV)/.lint: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -c "import tomllib; project = tomllib.load(open('$<', 'rb'))['project']; \
	print(*project['optional-dependencies']['$*'], sep='\n')" > $@.txt
	$(BIN)/pip install --quiet --requirement $@.txt
	touch $@
