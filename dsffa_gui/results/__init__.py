"""The answer, its tables, the run log and the history of runs."""
