"""Where an instance comes from: a sample, a file, the generator or a link."""
