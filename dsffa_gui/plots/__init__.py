"""Everything that is plotted. A plot draws one frame of a recording and keeps no history."""
