"""From text to a Problem: statements, the expression graph and its compiled forms."""
