"""The problem language: tokens, statements, names, syntax trees, and their expansion into a graph."""
