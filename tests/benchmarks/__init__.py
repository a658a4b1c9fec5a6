"""Speed and memory, each beside a peer or a target. These print; they never pass or fail."""
