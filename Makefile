# Every target sets up what it needs in .venv. Needs Python 3.11 or later, and GCC or Clang.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
export PATH := $(BIN):$(PATH)

.PHONY: demo test bench packaging lint format install clean
.PRECIOUS: .venv/%.stamp

demo: install .venv/demo.stamp
	$(BIN)/python examples/demo.py

test: install .venv/test.stamp
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4

bench: install .venv/bench.stamp
	$(BIN)/python -m pytest bench

packaging: install .venv/packaging.stamp
	ci/packaging.sh

lint: .venv/build.stamp .venv/lint.stamp
	ci/lint.sh

format: .venv/lint.stamp
	$(BIN)/ruff format .
	$(BIN)/clang-format -i $$(find csrc examples -name '*.[ch]')

# A real install, so that what is tested is what users get. build/python makes it incremental.
install: .venv/build.stamp
	$(PIP) --no-build-isolation --no-deps --config-settings=build-dir=build/python \
		--config-settings=setup-args=-Dwerror=$(if $(CI),true,false) .

.venv/pip.stamp:
	$(PYTHON) -m venv .venv
	$(PIP) 'pip>=25.1'
	touch $@

.venv/%.stamp: pyproject.toml .venv/pip.stamp
	$(PIP) --group $*
	touch $@

clean:
	rm -rf .venv build
