"""What must happen before the program can start. It uses the standard library alone."""
