"""The interface between problems and the search: `Problem`, `Objective`, `Bounds`, `Encoded`."""
