"""Deciding, optimising, counting and explaining, for any problem and any solver."""
