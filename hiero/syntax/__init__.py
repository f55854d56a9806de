"""Source trees: reading them, head finalization, and the rules and counts drawn from them."""
