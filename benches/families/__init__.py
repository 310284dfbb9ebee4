"""One module for each suite: which encodings go with which instances, at which sizes."""
