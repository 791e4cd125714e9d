"""The problem panel: a form and a text editor over one document, and its typeset preview."""
