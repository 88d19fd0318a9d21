"""GHC's extensions to the grammar, by subject. Each is behind a switch, and `additions` says where it joins in."""
