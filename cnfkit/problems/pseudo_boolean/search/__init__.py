"""What the search for a conflict needs of a file's constraints."""
