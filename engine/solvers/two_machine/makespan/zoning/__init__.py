"""Branch and bound on the zone of each job. Within a zone, Johnson's order is best."""
