"""Reading CSV files and workbooks, and the cell writer. Knows nothing of inventory."""
