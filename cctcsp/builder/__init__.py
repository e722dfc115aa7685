"""`Model`: writes a file's document from Python, and leaves its validation to the file reader."""
