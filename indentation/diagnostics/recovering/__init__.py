"""Every error in one run, and the value without the items that are broken."""
