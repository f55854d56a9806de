# Every target starts from nothing, and keeps what it makes in .venv and build.

PYTHON ?= python3
NATIVE := $(wildcard $(foreach folder,hiero/native hiero/native/* tests/native,$(folder)/*.[ch]pp $(folder)/*.h))
BUILD_INPUTS := pyproject.toml CMakeLists.txt $(filter hiero/%,$(NATIVE))

export PATH := $(CURDIR)/.venv/bin:$(PATH)
# The folder hiero/ is only a part of the package, and must not be imported in its place.
export PYTHONSAFEPATH := 1

.PHONY: demo test lint sanitize packages install install-dev clean

demo: install
	rm -rf build/demo
	.venv/bin/hiero example build/demo
	.venv/bin/hiero train build/demo/model --source build/demo/train.es --target build/demo/train.en
	.venv/bin/hiero translate build/demo/model < build/demo/unseen.es > build/demo/translations.en
	@printf '\nSentences that the model has not seen:\n\n'
	@paste -d '\n' build/demo/unseen.es build/demo/translations.en /dev/null

test: install-dev
	.venv/bin/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

# mypy needs the package in the shape that it is installed in.
lint: install-dev
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/clang-format --dry-run --Werror $(NATIVE)
	.venv/bin/python .ci/check_imports.py
	rm -rf build/typed/hiero
	mkdir -p build/typed
	cp -R hiero build/typed
	cp -R store daemon migrations tools build/typed/hiero
	cd build/typed && ../../.venv/bin/mypy --config-file ../../pyproject.toml hiero

sanitize: install-dev
	.venv/bin/cmake -S . -B build/sanitize -DHIERO_SANITIZE=ON
	.venv/bin/cmake --build build/sanitize
	.venv/bin/ctest --test-dir build/sanitize --output-on-failure

PACKAGES ?= wheel sdist git
packages: install-dev
	rm -rf build/dist
	.venv/bin/python -m build --outdir build/dist
	.ci/check-packages build/dist $(PACKAGES)

install: .venv/installed
install-dev: .venv/installed-dev

.venv/installed: $(BUILD_INPUTS) | .venv/pyvenv.cfg
	.venv/bin/pip install --quiet --editable .
	.venv/bin/python -m compileall -q hiero store daemon migrations tools
	touch $@

.venv/installed-dev: $(BUILD_INPUTS) | .venv/pyvenv.cfg
	.venv/bin/pip install --quiet --editable '.[dev]'
	.venv/bin/python -m compileall -q hiero store daemon migrations tools
	touch .venv/installed $@

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("hiero needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }
	@echo "Installing into .venv; the first time, compiling takes a few minutes."

clean:
	rm -rf .venv build
