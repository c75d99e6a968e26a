# Copy to .github/workflows/judge.yml in a solver's repository, and set the repository variable
# PARDOM to where pardom comes from: a git+https URL with a commit, or the path of a wheel.
name: judge
on: [push, pull_request]

jobs:
  judge:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: pip install "$PARDOM"
        env:
          PARDOM: ${{ vars.PARDOM }}
      - run: c++ -std=c++17 -O2 -o solver exact.cpp
      - run: pardom judge --problem gamma --max-n 40 --corpus corpus --junit judge.xml -- ./solver
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: counterexamples
          path: |
            corpus/
            judge.xml
            pardom-out/
