"""A reader for each format of graph file. Each module opens with a sample of its format."""
