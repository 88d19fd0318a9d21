"""Python source for a tree of combinators, and when to use it. Nothing here is public."""
