"""Raw text: tokenising, truecasing and splitting it, and writing translations back as prose."""
