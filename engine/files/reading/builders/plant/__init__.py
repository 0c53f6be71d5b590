"""The plant that does the work: machines, shifts, stops and changeovers, from tables."""
