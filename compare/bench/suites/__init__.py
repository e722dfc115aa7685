"""Each suite lists its parts: what runs on which instances, and how it is reported."""
