"""Problems and faults in plain words, for messages and reports alike."""
