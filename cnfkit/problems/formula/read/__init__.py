"""Reading a formula in any of its spellings."""
