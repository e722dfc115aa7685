"""The engine `native`: MAC+ and `walk` on one network, in time slices and side by side."""
