"""Second stage: what one cell or one heading says."""
