"""From spreadsheet cells to the problem's data, past a preview."""
