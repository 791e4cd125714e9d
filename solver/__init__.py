"""DSFFA without its window: problems, methods and results."""
