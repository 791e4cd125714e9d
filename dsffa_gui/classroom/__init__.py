"""Watching a search: playback, explanation, races, lessons and presentation."""
