"""The plain-text formats in which public benchmarks come."""
