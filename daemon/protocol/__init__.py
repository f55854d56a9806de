"""Requests and replies, and the one handler that answers them."""
