"""One resumable window on machine 1. See docs/methods/total-completion-search.md."""
