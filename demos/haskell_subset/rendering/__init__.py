"""The text of each kind of node, by subject. `render` puts the pieces together."""
