"""What every other package may use: errors, deadlines, registries and small helpers."""
