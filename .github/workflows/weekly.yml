# In a file of its own, since GitHub disables a scheduled workflow after 60 quiet days.
name: Weekly

on:
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  unpinned:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 45
    env:
      PACKAGES: --editable=".[book,dask,test]"
    steps:
      - uses: actions/checkout@v7
      - run: .ci/run

  verify:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - run: make verify
