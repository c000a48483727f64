PYTHON ?= python3
PACKAGES ?= -r requirements.txt
BIN := .venv/bin
READY := .venv/.ready

.PHONY: book serve pdf test quick lab notebooks lint bench records clean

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
	$(PYTEST)

quick: $(READY)
	$(PYTEST) -m "not slow" chapters/0[1-7]-*.ipynb robbins_lib tests --ignore=tests/browser

lab: $(READY)
	$(BIN)/jupyter lab chapters/index.ipynb

NOTEBOOKS ?= chapters/*.ipynb
notebooks: $(READY)
	$(BIN)/jupyter nbconvert --to notebook --execute --inplace \
		--ExecutePreprocessor.record_timing=False \
		--CoalesceStreamsPreprocessor.enabled=True $(NOTEBOOKS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
	$(BIN)/check-jsonschema --builtin-schema vendor.citation-file-format CITATION.cff

BENCHMARKS ?= cold_start rules solver error_law long_games confidence
bench: $(READY)
	for name in $(BENCHMARKS); do $(BIN)/python benchmarks/$$name.py || exit; done

records: $(READY)
	$(BIN)/python -m robbins_lib.records $(RECORDS)

clean:
	rm -rf _build

# The last import builds matplotlib's font cache, whose notice would otherwise
# turn up in a notebook's output.
$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit("Python 3.11 or later is needed: run make with PYTHON=/path/to/python" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet $(PACKAGES)
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation -e .
	$(BIN)/python -c 'import matplotlib.pyplot'
	touch $@
