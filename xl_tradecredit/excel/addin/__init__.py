"""Builds the .xlam from the installed xlwings, and puts it where Excel loads it."""
