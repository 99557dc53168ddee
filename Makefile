# Every target sets up what it needs in .venv. Needs Python 3.11 or later, and GCC or Clang.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
PYTEST := $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadgroup \
	--ignore=tests/hosts
HOSTS := $(addprefix hosts-,statsforecast pmdarima sktime recipes)
export PATH := $(BIN):$(PATH)
# The tests already run a process on each core, and idle BLAS threads spin.
test levels packaging $(HOSTS): export OPENBLAS_NUM_THREADS := 1

.PHONY: hosts $(HOSTS)
.PHONY: demo test docs bench levels sanitize machines fuzz packaging lint format install clean
.PRECIOUS: .venv/%.stamp

demo: install .venv/demo.stamp
	$(BIN)/python examples/demo.py

test: install .venv/test.stamp
	$(PYTEST)

# The site, from the pages and the installed package's docstrings: build/docs/html/index.html.
docs: install .venv/docs.stamp
	rm -rf build/docs
	$(BIN)/python docs/site/assemble.py build/docs/source
	$(BIN)/sphinx-build --quiet --fail-on-warning --conf-dir docs/site \
		--doctree-dir build/docs/doctrees build/docs/source build/docs/html

bench: install .venv/bench.stamp
	$(BIN)/python -m pytest bench

# The tests again at each instruction set below the processor's best, but for the edge packages.
levels: install .venv/test.stamp
	best=$$($(BIN)/python -c 'import wold; print(wold.simd_level())'); \
	for level in baseline avx2; do \
		[ $$level != $$best ] || break; \
		echo "WOLD_SIMD=$$level"; \
		WOLD_SIMD=$$level $(PYTEST) --quiet $(addprefix --ignore=tests/,cli on_dask plots) || exit; \
	done

# The adapters and the recipes against the real libraries, in a step for each. Spark needs Java 17.
hosts: $(HOSTS)

$(HOSTS): hosts-%: install .venv/hosts-%.stamp
	ci/hosts.sh $*

sanitize: .venv/build.stamp .venv/test.stamp
	ci/sanitize.sh

machines: .venv/build.stamp
	ci/machines.sh

fuzz: install .venv/fuzz.stamp
	ci/fuzz.sh

packaging: install .venv/packaging.stamp
	ci/packaging.sh

lint: .venv/build.stamp .venv/test.stamp .venv/lint.stamp
	ci/lint.sh

format: .venv/lint.stamp
	$(BIN)/ruff format .
	$(BIN)/clang-format -i $$(find bench csrc examples tests -name '*.[ch]')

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
