"""Reading files in any compression and encoding, and writing them atomically."""
