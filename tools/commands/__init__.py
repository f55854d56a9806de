"""The subcommands of `hiero`. Each module in a subfolder defines one of them, as `command`."""
