BIN := .venv/bin
# The Python that was chosen the first time, while it still runs.
PYTHON ?= $(shell $(BIN)/python -c "" 2>/dev/null && echo $(BIN)/python || echo python3)
READY := .venv/.ready

.PHONY: book serve pdf test test-all quick lab notebooks lint verify bench records clean

book: $(READY)
	$(BIN)/jupyter-book build . --all --warningiserror --keep-going
	@echo "Open $(CURDIR)/_build/html/index.html in a browser."

PORT ?= 8000
serve:
	@test -f _build/html/index.html || { echo "There is no site to serve: run make book first." >&2; exit 1; }
	@echo "Open http://127.0.0.1:$(PORT)/ in a browser. Ctrl-C stops the server."
	@$(PYTHON) -u -m http.server --bind 127.0.0.1 --directory _build/html $(PORT) \
		|| { echo "If port $(PORT) is taken, choose another: make serve PORT=NUMBER" >&2; exit 1; }

PDF := _build/latex/robbins.pdf
pdf: $(READY)
	@command -v xelatex >/dev/null && command -v latexmk >/dev/null || { echo "make pdf needs xelatex and latexmk: see chapters/reproducing.md" >&2; exit 1; }
	$(BIN)/jupyter-book build . --all --warningiserror --keep-going --builder latex
	$(MAKE) -C $(dir $(PDF)) LATEXMKOPTS="-silent -halt-on-error"
	@! grep -A2 -E '^(Overfull|Missing character)|undefined references' $(PDF:.pdf=.log) \
		|| { echo "$(PDF) has the faults above." >&2; exit 1; }
	@echo "Open $(CURDIR)/$(PDF)."

PYTEST := $(BIN)/python -m pytest --numprocesses=auto --maxprocesses=4 --dist=loadgroup
test: $(READY)
	$(PYTEST) -m "not very_slow" --ignore=tests/browser

test-all: $(READY)
	$(PYTEST)

quick: $(READY)
	$(PYTEST) -m "not slow and not very_slow" chapters/0[1-7]-*.ipynb robbins_lib tests --ignore=tests/browser

lab: $(READY)
	$(BIN)/jupyter lab chapters/index.ipynb

notebooks: $(READY)
	$(BIN)/python tools/notebooks.py $(NOTEBOOKS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
	$(BIN)/check-jsonschema --builtin-schema vendor.citation-file-format CITATION.cff

LEVEL := full
verify: $(READY)
	$(BIN)/python tools/headlines.py $(LEVEL)

BENCHMARKS ?= cold_start rules precise sampled_errors solver error_law losses loss_errors long_games confidence proofs
bench: $(READY)
	for name in $(BENCHMARKS); do $(BIN)/python benchmarks/$$name.py || exit; done

records: $(READY)
	$(BIN)/python -m robbins_lib.records $(RECORDS)

clean:
	rm -rf _build

# A .venv that was copied or moved here would run the other folder's library.
ifneq ($(shell cat $(READY) 2>/dev/null),$(CURDIR))
.PHONY: $(READY)
endif
$(READY): requirements.txt pyproject.toml
	$(PYTHON) tools/install.py $(PACKAGES)
