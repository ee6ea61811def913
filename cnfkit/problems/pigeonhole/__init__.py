"""The pigeonhole principle."""
