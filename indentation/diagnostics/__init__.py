"""Why a parse failed, in words. Nothing here is public."""
