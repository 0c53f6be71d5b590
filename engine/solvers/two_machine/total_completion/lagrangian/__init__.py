"""The proof for one resumable window on machine 1. See docs/total-completion-search.md."""
