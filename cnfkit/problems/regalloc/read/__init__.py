"""Reading straight-line programs. `parsing.parse` is the way in."""
