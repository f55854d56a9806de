"""Long jobs: training, tuning, importing, exporting, compacting and checking."""
