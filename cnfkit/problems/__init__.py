"""One folder for each problem, with its instance, its formats, its encodings and its check."""
