"""What keeps a page alive: the workspace, background tasks and the server's start."""
