"""What raw text is made of: tokens, their kinds, and the patterns that find them."""
