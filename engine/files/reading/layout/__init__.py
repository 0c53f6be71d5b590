"""Third stage: where a table's headings and jobs are, and the role of each column."""
