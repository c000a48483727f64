name: Book

on:
  push:
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  verify:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's chromium; Ubuntu has it only as a snap.
    container: python:3.11-bookworm
    timeout-minutes: 45
    permissions:
      contents: read
      pages: read
    env:
      BOOK_REPOSITORY: ${{ github.server_url }}/${{ github.repository }}
    outputs:
      publish: ${{ steps.pages.outcome == 'success' }}
    steps:
      - uses: actions/checkout@v7
      # It fails until Pages is turned on. The book is then tested, but not published.
      - id: pages
        if: github.ref == 'refs/heads/main'
        uses: actions/configure-pages@v6
        continue-on-error: true
      - run: .ci/run
        env:
          BOOK_URL: ${{ steps.pages.outputs.base_url }}
      - uses: actions/upload-artifact@v7
        with:
          name: pdf
          path: _build/latex/robbins.pdf
      - if: steps.pages.outcome == 'success'
        run: cp _build/latex/robbins.pdf _build/html/
      - if: steps.pages.outcome == 'success'
        uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html
          include-hidden-files: true # .nojekyll

  oldest:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - run: .ci/oldest

  # These two follow the manual, as a reader would. `verify` tests the site in a browser.
  make:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: macos-latest, python: "3.13" }
          - { system: macos-15-intel, python: "3.13" }
          - { system: ubuntu-latest, python: "3.15" }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    env:
      PYTEST_ADDOPTS: --ignore=tests/browser
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      - run: make book
      - run: make test-all

  windows:
    runs-on: windows-latest
    timeout-minutes: 60
    defaults:
      run:
        shell: cmd
    env:
      PY_PYTHON: "3.13"
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - run: py tools\install.py
      - run: .venv\Scripts\jupyter-book build . --all --warningiserror --keep-going
      - run: .venv\Scripts\python -m pytest --ignore=tests/browser

  deploy:
    needs: verify
    if: needs.verify.outputs.publish == 'true'
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
