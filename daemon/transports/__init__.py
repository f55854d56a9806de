"""What carries a stream of lines: stdin and stdout, or a socket."""
