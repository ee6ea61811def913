"""The one way in. The command line calls these functions too."""
