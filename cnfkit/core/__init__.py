"""What a problem must supply, and what it gets in return."""
