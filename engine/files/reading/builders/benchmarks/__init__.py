"""Published instances, in the formats of their authors."""
