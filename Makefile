PYTHON ?= python3
BIN := .venv/bin
REQUIREMENTS := pyproject.toml requirements.txt $(wildcard requirements/*.txt)

.PHONY: run test benchmarks chromium

run: .venv/installed
	$(BIN)/twoshop $(ARGS)

test: .venv/installed-dev chromium
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/python -m engine.warm_up
	$(BIN)/pytest -n 2 --dist loadfile $(ARGS)

benchmarks: .venv/installed-dev .venv/installed-peers chromium
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: $(REQUIREMENTS) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-%: $(REQUIREMENTS) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@

# The system's Chromium if there is one, Debian's if we may install it, or else Playwright's own.
chromium: .venv/installed-dev
	@[ -n "$$TWOSHOP_CHROMIUM" ] || command -v chromium >/dev/null \
	|| { [ "$$(id -u)" = 0 ] && grep -qs '^ID=debian' /etc/os-release \
	     && apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium; } \
	|| $(BIN)/playwright install --with-deps chromium
