"""The two networks that release 0.1.0 learned. Its models run them until they are tuned again."""
