"""The TC_ formulas as plain functions, headless recalculation, and the add-in builder."""
