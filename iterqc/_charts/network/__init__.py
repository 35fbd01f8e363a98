"""The picture of a whole network, for the screen and for files."""
