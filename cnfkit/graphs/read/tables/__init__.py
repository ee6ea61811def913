"""What the formats that have no signature share. Each is read from a table, and must fit it."""
