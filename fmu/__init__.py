"""Models as Functional Mock-up Units. This package travels inside them, so it imports nothing."""
