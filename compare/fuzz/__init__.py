"""The fuzzer: draw an instance, question the engines, and shrink what they get wrong."""
