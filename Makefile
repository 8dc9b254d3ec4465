PYTHON ?= python3
VENV ?= .venv
CORPUS ?= $(HOME)/.cache/parsemend-corpus
BIN := $(abspath $(VENV))/bin
export PATH := $(BIN):$(PATH)

PXD := $(wildcard core/parsemend/*/*.pxd core/parsemend/*/*/*.pxd)
BUILT_FROM := pyproject.toml setup.py $(PXD) $(PXD:.pxd=.py)

.PHONY: demo quick test lint edit vsix test-vscode screenshot bench

$(VENV)/has-nothing:
	$(PYTHON) -m venv $(VENV)
	touch $@

$(VENV)/has-parsemend: $(VENV)/has-nothing $(BUILT_FROM)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

# One of the extras in pyproject.toml.
.PRECIOUS: $(VENV)/has-extra-%
$(VENV)/has-extra-%: $(VENV)/has-nothing $(BUILT_FROM)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[$*]'
	touch $@ $(VENV)/has-parsemend

%/node_modules/.package-lock.json: %/package-lock.json
	cd $* && npm ci --ignore-scripts

demo: $(VENV)/has-parsemend
	$(BIN)/python examples/lsp_demo.py examples/broken/orders.lua

quick: $(VENV)/has-extra-test
	$(BIN)/pytest --numprocesses auto -m "not slow" tests/core

test: $(VENV)/has-extra-test
	$(BIN)/pytest --numprocesses auto

lint: $(VENV)/has-extra-lint vscode-extension/node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	.ci/typecheck
	$(BIN)/lint-imports
	$(BIN)/python vscode-extension/generate.py --check
	cd vscode-extension && npm run lint

edit: $(VENV)/has-extra-test
	mkdir -p build/edit && cp examples/broken/* build/edit
	$(BIN)/parsemend editor neovim --also lua json > build/edit/parsemend.vim.lua
	$(BIN)/nvim --clean -n -S build/edit/parsemend.vim.lua -S examples/try-neovim.lua

vsix: vscode-extension/node_modules/.package-lock.json
	cd vscode-extension && npm run package

.tools/vscode/installed:
	vscode-extension/test/install-vscode .tools/vscode

test-vscode: $(VENV)/has-parsemend vsix .tools/vscode/installed
	cd vscode-extension && npm test

screenshot: $(VENV)/has-parsemend vsix .tools/vscode/installed
	cd vscode-extension && npm run screenshot

bench: $(VENV)/has-extra-bench benchmarks/node_modules/.package-lock.json
	$(BIN)/python -m benchmarks.gather $(CORPUS) $(if $(CLONES),--clones $(CLONES))
	$(BIN)/python -m benchmarks.editing $(CORPUS)
	$(BIN)/python -m benchmarks.speed $(CORPUS)
	$(BIN)/python -m benchmarks.antlr $(CORPUS)
	$(BIN)/python -m benchmarks.projects $(CORPUS)
	$(BIN)/python -m benchmarks.repair $(CORPUS)
