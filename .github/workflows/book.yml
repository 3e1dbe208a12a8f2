name: Test and publish the book

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    env:
      TISEIS_BROWSER: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      # The build takes the repository's address from GITHUB_REPOSITORY.
      - run: make test
      - name: Run a chapter in the real Pyodide
        id: online
        run: make test-online
        env:
          TISEIS_SITE: _build/html
        timeout-minutes: 15
        continue-on-error: true
      - name: Build the book again, without the links to JupyterLite
        if: steps.online.outcome != 'success'
        run: |
          echo "::warning::A chapter failed in Pyodide, so the book has no links to it."
          make book
        env:
          TISEIS_JUPYTERLITE: "off"
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  publish:
    if: github.ref == 'refs/heads/main' && github.event_name != 'pull_request'
    needs: test
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5

  pyodide-versions:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: |
            3.14
            3.11
      - run: make test-versions
