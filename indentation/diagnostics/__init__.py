"""Why a parse failed, in words, and what can be saved. Nothing here is public; docs/architecture.md is the map.

`rereading` goes over a parse again, `explaining` searches for the repair that gets furthest, and `recovering` leaves
out the broken items. Each imports only those before it. `diagnosis` and `recovering.recovery` are the ways in.
"""
