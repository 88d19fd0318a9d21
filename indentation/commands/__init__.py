"""What only the commands need. `indentation.console` is the public part."""
