# Every target sets up what it needs in .venv, with the versions in constraints.txt.
PYTHON ?= $(shell for p in python3 python python3.14 python3.13 python3.12 python3.11; do \
	$$p -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && { echo $$p; break; }; done)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

NPM := npm --prefix board --silent
BOARD_TOOLS := board/node_modules/.package-lock.json

.PHONY: demo board test lint bench chaos pins

demo: .venv/has-wrenchtime
	$(BIN)/wrenchtime up --demo $(ARGS)

# Only those who change the board need Node: what this builds is committed.
board: $(BOARD_TOOLS)
	$(NPM) run format
	$(NPM) run build

# Many tests wait for a lease or a retry, so three processes suit two cores. An outside server can serve only one.
# They start many processes, each of which would parse the sources again if no bytecode were kept.
test: .venv/has-dev $(BOARD_TOOLS)
	$(NPM) test
	PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest --numprocesses $(if $(WRENCHTIME_TEST_REDIS),0,3) \
		--dist loadfile --no-loadscope-reorder $(ARGS)

lint: .venv/has-dev $(BOARD_TOOLS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	@mkdir -p board/generated
	$(BIN)/python board/describe_api.py > board/generated/openapi.json
	$(NPM) run types
	$(NPM) run lint

bench: .venv/has-bench
	$(BIN)/python -m benchmarks $(if $(DATA),--data $(DATA)) $(if $(SITES),--sites $(SITES)) $(ARGS)

chaos: .venv/has-dev
	$(BIN)/python -m tests.chaos $(ARGS)

# Pins the newest versions that pyproject.toml allows.
pins:
	rm -rf .venv && $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev,bench]'
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt

$(BOARD_TOOLS): board/package-lock.json
	$(NPM) ci
	@touch $@

$(BIN)/python:
	@test -n "$(PYTHON)" || { echo "Wrenchtime needs Python 3.11 or later; name one with make PYTHON=..." >&2; exit 1; }
	$(PYTHON) -m venv .venv

.venv/has-wrenchtime: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	$(BIN)/python -m compileall -q libs services
	@touch $@

.venv/has-dev .venv/has-bench: .venv/has-%: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[$*]'
	$(BIN)/python -m compileall -q libs services
	@touch $@
