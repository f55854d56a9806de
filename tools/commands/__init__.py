"""The subcommands of `hiero`: each module is one, and holds it as `command`."""
