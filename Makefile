PYTHON ?= python3
BIN := .venv/bin
PIP := PIP_DISABLE_PIP_VERSION_CHECK=1 $(BIN)/pip install --quiet --constraint constraints.txt
SOURCES := $(shell find api core examples generators problems reductions reports solvers verify \
	-type f -not -path '*/__pycache__/*' | sort)
# The install links each source file, so it is redone when one is added or removed.
INSTALLED := .venv/installed-$(firstword $(shell echo $(SOURCES) | cksum))

.PHONY: check test test-slow lint docs paper tables bench forge mutants install clean

check: $(INSTALLED)
	$(BIN)/pardom check $(ARGS)

test: $(INSTALLED)
	$(BIN)/pytest -n auto --dist worksteal -m 'not slow' $(ARGS)

test-slow: $(INSTALLED)
	$(BIN)/pytest -n auto --dist worksteal -m slow $(ARGS)

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(INSTALLED)
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env --conf-dir docs . build/manual

paper: $(INSTALLED)
	$(BIN)/pardom check > /dev/null
	cp pardom-out/check.md reports/paper.md

tables: $(INSTALLED)
	$(BIN)/python docs/update_tables.py

bench: $(INSTALLED)
	$(BIN)/python benchmarks/run.py $(ARGS)

forge: $(INSTALLED)
	$(BIN)/python tests/forging.py 300
	$(BIN)/python tests/forging_proofs.py 300

mutants: $(INSTALLED)
	$(BIN)/python tests/mutating.py $(ARGS)

install: $(INSTALLED)

clean:
	rm -rf .venv build dist *.egg-info pardom-out

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || { \
		echo "pardom needs Python 3.11 or later, and $(PYTHON) is not: try make PYTHON=python3.12"; \
		exit 2; }
	$(PYTHON) -m venv .venv

$(INSTALLED): pyproject.toml constraints.txt | $(BIN)/pip
	$(PIP) --editable '.[cluster,dev]' --config-settings editable_mode=strict
	$(BIN)/python -m compileall -q build/__editable__*
	$(BIN)/python -m pardom.compiling
	rm -f .venv/installed-*
	touch $@
