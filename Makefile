PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
INSTALL = $(BIN)/pip install --quiet $(if $(CONSTRAINTS),--constraint $(CONSTRAINTS))
PYTEST = $(BIN)/pytest -q -n auto --maxprocesses 8 --dist worksteal $(TESTS)
# The compiled modules, which are built again when their source changes.
DECLARATIONS := $(shell find cnfkit -name '*.pxd')
BUILT_FROM := pyproject.toml setup.py $(DECLARATIONS) $(DECLARATIONS:.pxd=.py)

.PHONY: demo test test-long lint clean

demo: $(VENV)/.has-cnfkit
	$(BIN)/cnfkit color instances/australia.csv --solve

test: $(VENV)/.has-test
	$(PYTEST) -m 'not slow'

test-long: $(VENV)/.has-test
	$(PYTEST) -m slow

lint: $(VENV)/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python scripts/check_imports.py

clean:
	rm -rf .venv .hypothesis .import_linter_cache .mypy_cache .pytest_cache .ruff_cache build
	find cnfkit -name '*.so' -delete

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-cnfkit: $(BUILT_FROM) | $(BIN)/pip
	$(INSTALL) --editable .
	touch $@

$(VENV)/.has-%: $(BUILT_FROM) | $(BIN)/pip
	$(INSTALL) --editable '.[$*]'
	touch $@ $(VENV)/.has-cnfkit
