# Needs only make and Python 3.11 or later. Choose the Python with `make run PYTHON=/path/to/python`.
PYTHON ?= python3 python3.13 python3.12 python3.11
PORT ?= 8000

# Each server that a test starts would otherwise compile the whole project again.
unexport PYTHONDONTWRITEBYTECODE

BIN := .venv/bin
PIP_INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
PIN := CUSTOM_COMPILE_COMMAND="make pin" $(BIN)/pip-compile --quiet --strip-extras --allow-unsafe \
	--annotation-style=line --no-emit-options --no-emit-index-url --no-emit-find-links --no-emit-trusted-host
PYTEST := $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal

.PHONY: run ocr test test-rest test-all lint fuzz docs pin

run: .venv/requirements.installed
	@exec $(BIN)/python manage.py serve --samples --port $(PORT)

ocr: .venv/requirements-ocr.installed

# The tests that need nothing but Python packages.
test: .venv/requirements-test.installed
	$(PYTEST) -m "not full" $(ARGS)

# The others, which need servers, a browser, OCR or LibreOffice, or are slow. Then the database tests on PostgreSQL.
test-rest: .venv/requirements-dev.installed
	$(PYTEST) -m full $(ARGS)
	TEST_ON=postgresql $(PYTEST) $(ARGS)

test-all: test test-rest

lint: .venv/requirements-dev.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

fuzz: .venv/requirements-dev.installed .venv/requirements-fuzz.installed
	$(BIN)/python -m fuzz $(ARGS)

docs: .venv/requirements.installed
	$(BIN)/python -m apps.integrity.rules.manual > docs/rules.md

# After a change to the dependencies in pyproject.toml. `make pin ARGS=--upgrade` takes the newest versions.
pin: .venv/requirements-dev.installed
	@$(PIN) $(ARGS) --output-file requirements.txt pyproject.toml
	@$(PIN) $(ARGS) --extra ocr --constraint requirements.txt --output-file requirements-ocr.txt pyproject.toml
	@$(PIN) $(ARGS) --extra test --constraint requirements.txt --output-file requirements-test.txt pyproject.toml
	@$(PIN) $(ARGS) --extra test --extra dev --extra ocr --extra benchmarks --constraint requirements-ocr.txt \
		--constraint requirements-test.txt --output-file requirements-dev.txt pyproject.toml
	@$(PIN) $(ARGS) --extra fuzz --constraint requirements.txt --output-file requirements-fuzz.txt pyproject.toml

.venv/%.installed: %.txt $(BIN)/pip
	@echo "Installing $< into .venv"
	@$(PIP_INSTALL) --requirement $<
	@touch $@

$(BIN)/pip:
	@for python in $(PYTHON); do \
		if "$$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then \
			exec "$$python" -m venv .venv; \
		fi; \
	done; \
	echo "tariffsite needs Python 3.11 or later, and found: $$($(firstword $(PYTHON)) --version 2>&1)." >&2; \
	echo "Install a newer one, or name it: make run PYTHON=/path/to/python" >&2; \
	exit 1
