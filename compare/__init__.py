"""Engines against each other: comparison, brute force, the fuzzer and the benchmarks."""
