"""The callbacks of the rules, which make `ast` nodes and check them.

None changes its arguments: alternatives that start alike may be handed the very same value.
"""
