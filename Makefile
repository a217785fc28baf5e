PYTHON ?= python3
BIN := .venv/bin
# A worker for each core, with one thread each. Tests start many interpreters, which share bytecode.
PYTEST := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest \
	--numprocesses auto --maxprocesses 4 --dist loadscope --no-loadscope-reorder

.PHONY: lab test check lint reproduce bench lock lowest

lab: .venv/.ready
	$(BIN)/neutrolab lab $(ARGS)

test: .venv/.ready
	$(PYTEST) $(ARGS)

check: lint
	$(PYTEST) -m "not slow" $(ARGS)

lint: .venv/.ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

reproduce: .venv/.ready
	$(BIN)/neutrolab reproduce $(ARGS)

# The peers get an environment of their own, so that they cannot disturb the pinned one.
bench: .venv-bench/.ready
	.venv-bench/bin/python tests/benchmarks/run.py $(ARGS)

lock:
	uv pip compile --universal --python-version 3.11 --extra dev --no-header --no-annotate \
		pyproject.toml -o requirements.lock

# Proves the lower bounds in pyproject.toml. It needs uv, and takes as long as the tests.
lowest:
	bash .ci/lowest $(ARGS)

.venv-bench/.ready: EXTRA := [bench]
.venv/.ready .venv-bench/.ready: requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed; try: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet -r requirements.lock --editable '.$(EXTRA)'
	touch $@
