"""The panel that chooses a method and sets its parameters."""
