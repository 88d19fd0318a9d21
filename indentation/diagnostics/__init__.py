"""Why a parse failed, in words, and what can be saved. Nothing here is public.

`diagnosis` and `recovery` are the ways in. Both go over the first pass again (`rereading`): a scout finds how far it
got, a `replay` records what was missed there, and `trials` test each of the `causes` that might explain it.
"""
