PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test check bench clean

demo: .venv/.test
	$(BIN)/palo lint examples/lisa.tuples
	$(BIN)/palo query examples/latest.qdl examples/lisa.tuples -f table
	$(BIN)/palo query examples/types.qdl examples/lisa.tuples --pal --profile horst -f table

test: .venv/.test
	$(BIN)/pytest -q -n auto

check: .venv/.check
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.bench
	$(BIN)/python -m benchmarks $(ONLY)

clean:
	rm -rf .venv build dist

$(BIN)/python:
	$(PYTHON) -m venv .venv

# One stamp for each extra of pyproject.toml.
.venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
