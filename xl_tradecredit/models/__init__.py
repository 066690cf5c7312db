"""The five papers, a file each, beside what they share. No cells, no files."""
