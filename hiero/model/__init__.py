"""An open model: its base and its project, and the ways to teach, edit and inspect them."""
