name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    # .ci/run installs Debian's packages, as root. The tests need a first process that reaps their children.
    container:
      image: golang:1.26-trixie
      options: --init
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the tests build the last release from git
      - run: git config --global --add safe.directory '*'
      - run: .ci/run
