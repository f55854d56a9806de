"""The stream on stdin and stdout: `hiero translate`."""
