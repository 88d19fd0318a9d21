"""The C preprocessor, in the traditional mode in which GHC runs it."""
