"""python -m mbisbm is the command."""

from ._command import main

main()
