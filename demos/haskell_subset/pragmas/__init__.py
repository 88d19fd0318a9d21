"""Pragmas. The grammar skips them as comments, so that a misplaced one is no error, and they join the tree later."""
