# Every target starts from nothing, and keeps what it makes in .venv and build.

PYTHON ?= python3
NATIVE := $(sort $(shell find hiero/native tests -name '*.[ch]pp' -o -name '*.h'))
BUILD_INPUTS := pyproject.toml CMakeLists.txt $(filter hiero/%,$(NATIVE))

export PATH := $(CURDIR)/.venv/bin:$(PATH)
# The folder hiero/ is only a part of the package, and must not be imported in its place.
export PYTHONSAFEPATH := 1

.PHONY: demo test test-kenlm soak lint sanitize arm packages install install-dev clean

demo: install
	rm -rf build/demo
	.venv/bin/hiero example build/demo
	.venv/bin/hiero train build/demo/model --source build/demo/train.es --target build/demo/train.en
	.venv/bin/hiero translate build/demo/model < build/demo/unseen.es > build/demo/translations.en
	@printf '\nSentences that the model has not seen:\n\n'
	@paste -d '\n' build/demo/unseen.es build/demo/translations.en /dev/null

test: install-dev $(if $(HIERO_T5),$(HIERO_T5)/spiece.model)
	.venv/bin/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

$(HIERO_T5)/spiece.model: | install-dev
	.venv/bin/python tests/support/neural_models.py $(HIERO_T5)

# The module kenlm from its author's own package, which comes before that of ufal.kenlm.
test-kenlm: install-dev build/kenlm/built
	PYTHONPATH=build/kenlm .venv/bin/python -c 'import kenlm; assert "build/kenlm" in kenlm.__file__'
	PYTHONPATH=$(CURDIR)/build/kenlm .venv/bin/pytest --quiet tests/hiero/lm

build/kenlm/built: | build/cmake/installed
	PATH="$(CURDIR)/build/cmake/bin:$$PATH" build/cmake/bin/pip install --quiet --target $(@D) kenlm
	touch $@

SEED ?= 1
soak: install-dev
	PYTHONPATH=tests:tests/support .venv/bin/python -m soak --seed $(SEED)

# import-linter and mypy need the package in the shape that it is installed in. In .venv,
# import-linter would find the editable install first.
lint: install-dev build/layers/installed
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/clang-format --dry-run --Werror $(NATIVE)
	.venv/bin/python .ci/check_includes.py
	rm -rf build/typed/hiero
	mkdir -p build/typed
	cp -R hiero build/typed
	cp -R store daemon migrations tools build/typed/hiero
	cd build/typed && PYTHONPATH=. ../layers/bin/lint-imports --no-cache --no-logo ../../pyproject.toml
	cd build/typed && ../../.venv/bin/mypy --config-file ../../pyproject.toml hiero

# sanitize and packages keep their tools outside .venv, so as not to wait for the extension.
sanitize: build/cmake/installed
	build/cmake/bin/cmake -S . -B build/sanitize -DHIERO_SANITIZE=ON
	build/cmake/bin/cmake --build build/sanitize
	build/cmake/bin/ctest --test-dir build/sanitize --output-on-failure

arm: install build/arm-tools/installed
	.ci/check-arm $(ARM_CASES)

PACKAGES ?= wheel sdist git
packages: build/packaging/installed
	rm -rf build/dist
	build/packaging/bin/python -m build --outdir build/dist
	PATH="$(CURDIR)/build/packaging/bin:$$PATH" auditwheel repair --wheel-dir build/dist build/dist/*.whl
	rm build/dist/*-linux_*.whl
	.ci/check-packages build/dist $(PACKAGES)

install: .venv/installed
install-dev: .venv/installed .venv/installed-dev

.venv/installed: $(BUILD_INPUTS) | .venv/pyvenv.cfg
	.venv/bin/pip install --quiet --editable .
	.venv/bin/python -m compileall -q hiero store daemon migrations tools
	touch $@

# Given the name, pip finds hiero installed and adds the extra. Given the path, it would recompile.
# translate and translate-toolkit both own translate/__init__.py; only the toolkit's suits both.
.venv/installed-dev: pyproject.toml | .venv/installed
	.venv/bin/pip install --quiet 'hiero-mt[dev]'
	.venv/bin/pip install --quiet --force-reinstall --no-deps translate-toolkit
	touch $@

build/cmake/installed: TOOLS := cmake
build/arm-tools/installed: TOOLS := cmake nanobind
build/layers/installed: TOOLS := 'import-linter>=2.18'
build/packaging/installed: TOOLS := auditwheel build patchelf
build/%/installed:
	$(PYTHON) -m venv --clear $(@D)
	$(@D)/bin/pip install --quiet $(TOOLS)
	touch $@

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("hiero needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }
	@echo "Installing into .venv; the first time, compiling takes a few minutes."

clean:
	rm -rf .venv build
