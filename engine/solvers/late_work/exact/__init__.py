"""The `exact` method: branch and bound on the early set, for each promising first late job.

An early set and a first late job that gets some time on machine 2 must meet three limits:

- BACKLOG: all that machine 1 does in time fits before the due date;
- SECOND: so does machine 2's work, with the time that it stands idle at the start;
- FIRST: so does the early jobs' work on machine 1, with what machine 2 must do after it.

Lagrange multipliers on these limits split the problem by job, which gives the bounds.
"""
