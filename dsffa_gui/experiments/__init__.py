"""The Experiments page: compare methods over many runs, and reproduce the paper."""
