"""What holds when: spans, snapshots and the encodings of time."""
