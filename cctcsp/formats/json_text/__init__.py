"""JSON as people save it: in any usual encoding, with comments and trailing commas."""
