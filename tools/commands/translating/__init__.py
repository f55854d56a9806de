"""Commands that translate: a stream, the requests of clients, or a file."""
