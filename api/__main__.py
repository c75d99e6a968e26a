"""`python -m pardom`."""

from pardom.cli import main

main()
