PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
LOWEST := .venv-lowest

.PHONY: demo edit test test-lowest lint messages reference benchmark

demo: $(VENV)/with-test
	$(BIN)/georisk run sites/tank-farm

edit: $(VENV)/with-test
	$(BIN)/georisk edit $(or $(SITE),my-site)

test: $(VENV)/with-test
	$(BIN)/pytest -n 2 --dist loadfile

# Each library at the oldest version that pyproject.toml allows, in an environment of its own.
test-lowest: | $(BIN)/pip
	$(BIN)/python -m venv --clear $(LOWEST)
	sed -n 's/^    "\([a-z0-9-]*\)[^>]*>=\([0-9.]*\)",$$/\1==\2/p' pyproject.toml >$(LOWEST)/constraints.txt
	$(LOWEST)/bin/python -m pip install --disable-pip-version-check -c $(LOWEST)/constraints.txt -e ".[test]"
	NUMBA_CACHE_DIR=$(abspath $(LOWEST))/compiled $(LOWEST)/bin/pytest -n 2 --dist loadfile

lint: $(VENV)/with-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

messages: $(VENV)/with-test
	$(BIN)/python data/locale/update.py

reference: $(VENV)/with-test
	$(BIN)/python docs/make_site_file.py

benchmark: $(VENV)/with-test
	$(BIN)/python benchmarks/run.py $(CASES)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "georisk needs Python 3.11 or later. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

# The stamp file's name says which extra is installed.
$(VENV)/with-%: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/python -m pip install --disable-pip-version-check -c constraints.txt -e ".[$*]"
	@touch $@
