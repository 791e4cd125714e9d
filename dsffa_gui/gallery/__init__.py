"""The searchable gallery of built-in problems."""
