# On a version's tag: builds the packages, tries them, and attaches them to a draft release. It publishes to no index.
name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: write
jobs:
  packages:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: mamba-org/setup-micromamba@v2
      - run: rustup toolchain install 1.95 --profile minimal --component clippy,rustfmt && rustup default 1.95
      - run: make test
      - run: make dist
      - name: The tag is the version
        run: test -f "dist/phenomxhm-${GITHUB_REF_NAME#v}.tar.gz"
      - run: make installed
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --verify-tag
        env:
          GH_TOKEN: ${{ github.token }}
