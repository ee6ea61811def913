"""Finding an optimum. Start at run.py."""
