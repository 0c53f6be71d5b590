"""The Studies page's own parts."""
