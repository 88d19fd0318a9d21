"""From a failure to its message: a few repairs are tried, and the one that gets furthest is the cause."""
