"""The models, files and hosts that tests and benchmarks share."""
