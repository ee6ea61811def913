"""Register allocation and instruction scheduling for straight-line code."""
