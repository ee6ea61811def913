"""Edge colouring."""
