"""What the commands show on a terminal, or print into a pipe."""
