"""What the pages of flow lines and job shops share."""
