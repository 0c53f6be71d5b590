"""Last stage: from tables with known roles to an instance's JSON form."""
