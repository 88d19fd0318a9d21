"""Test inputs from a grammar."""
