PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: demo test lint setup tools soundness real-programs impact-check bench

demo: setup
	$(BIN)/slicelens slice examples/checkout/main.c:20:bill.shipping

test: setup tools
	$(BIN)/pytest -q -n auto

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

real-programs: setup tools
	$(BIN)/python -m soundness.real_programs

impact-check: setup tools
	@scripts/need /usr/share/java/junit-jupiter-api.jar:junit5
	$(BIN)/python -m soundness.impact

# A part of it: make soundness SOURCES="c-library java-library" SIZE=0.1 JOBS=1
soundness: setup tools
	$(BIN)/python -m soundness $(SOURCES) --size $(or $(SIZE),1) --jobs $(or $(JOBS),2)

# Measured as users install it: compiled, which an editable install is not.
bench:
	$(PYTHON) -m venv .cache/bench
	.cache/bench/bin/pip install --quiet --disable-pip-version-check .
	.cache/bench/bin/python -m benchmarks.run $(SECTIONS)

setup: $(VENV)/installed

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

# The tests compile and run slices.
tools:
	@scripts/need gcc:gcc git:git javac:default-jdk-headless csmith:csmith /usr/include/csmith:libcsmith-dev

include editors.mk
