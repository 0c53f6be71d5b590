"""The Availability page's own parts."""
