"""The entry point of `python -m tariffsite`."""

from tariffsite.cli import main

main()
