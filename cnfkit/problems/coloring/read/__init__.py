"""Reading which colours each vertex may take."""
