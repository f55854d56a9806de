"""The orders that a language model may have."""

ORDERS = range(2, 7)
ORDER_LIMIT = "hiero takes orders 2 to 6 only, which is what kenlm is built for"
