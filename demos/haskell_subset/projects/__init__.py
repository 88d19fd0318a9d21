"""The settings that a .cabal file or a package.yaml gives to the modules below it."""
