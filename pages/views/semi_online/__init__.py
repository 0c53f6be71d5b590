"""The Semi-online page's own parts."""
