"""Reading preferences, and matchings to verify."""
