"""Dispatching rules that flow lines and job shops share."""
