"""What workbooks look like: the export report, the papers' templates and the planner."""
