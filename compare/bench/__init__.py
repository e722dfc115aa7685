"""`cctcsp-bench`: suites of measurements, with their tables and plots."""
