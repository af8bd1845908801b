"""The `field` engine: every cell of the section stepped through time."""
