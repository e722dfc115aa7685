"""The engine `native`: MAC+ and `walk` on one network, by turns and side by side."""
