"""Source trees: parsing brackets, head finalization, and the fragments that rules come from."""
