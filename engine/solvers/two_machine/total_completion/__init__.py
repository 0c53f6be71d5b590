"""Total completion time, after Huo and Zhao."""
