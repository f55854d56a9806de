"""The processes that hold a model, and the queue in front of them."""
