"""The parts of the main window around its panels: commands, menus, status and layout."""
