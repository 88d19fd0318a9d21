"""How a tree of combinators runs. Nothing here is public; docs/architecture.md is the map."""
