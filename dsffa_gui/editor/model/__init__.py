"""The form as edits of the problem's text. Nothing here imports Qt."""
