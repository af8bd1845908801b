"""The ground solver. Only the modules that solve import scipy."""
