"""Speed, measured beside the peers in one run. See docs/speed.md."""
