"""From a plan to a checked result: the decoder, the checker and the summary."""
