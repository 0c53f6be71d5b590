"""The Two-job shop page's own views."""
