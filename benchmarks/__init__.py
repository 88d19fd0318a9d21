"""Speed and memory, as ratios to other parsers in the same run. Run `python -m benchmarks`."""
