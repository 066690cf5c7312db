"""Each benchmark times the product beside a baseline in the same run: `python -m benchmarks`."""
