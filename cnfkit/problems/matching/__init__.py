"""Maximum matching."""
