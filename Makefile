PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint benchmarks compose schemas

demo: $(VENV)/product
	$(BIN)/wattclock run brazil-2004

# The tests start hundreds of processes, which must not each compile the source.
test: $(VENV)/test
	PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest -n 4 --dist worksteal $(ARGS)

lint: $(VENV)/lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmarks: $(VENV)/test
	$(BIN)/python -m benchmarks.bid
	$(BIN)/python -m benchmarks.whole_run
	$(BIN)/python -m benchmarks.rounds
	$(BIN)/python -m benchmarks.mqtt
	$(BIN)/python -m benchmarks.risk
	$(BIN)/python -m benchmarks.tables
	$(BIN)/python -m benchmarks.sweep
	$(BIN)/python -m benchmarks.sealed
	$(BIN)/python -m benchmarks.day_ahead
	$(BIN)/python -m benchmarks.zonal
	$(BIN)/python -m benchmarks.spot

compose:
	deploy/to-the-end

schemas: $(VENV)/product
	$(BIN)/wattclock schemas --out docs/schemas

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "wattclock needs Python 3.11 or later: set PYTHON=")'
	$(PYTHON) -m venv $(VENV) || { rm -rf $(BIN); exit 1; }

$(VENV)/product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/test $(VENV)/lint: $(VENV)/%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
