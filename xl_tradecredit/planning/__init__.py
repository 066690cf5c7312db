"""A table of cells in, a table of plans out. No files."""
