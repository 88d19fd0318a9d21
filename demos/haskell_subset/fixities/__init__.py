"""Section 10.6 of the report: from flat chains of operators to nested ones."""
