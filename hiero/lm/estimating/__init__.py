"""Estimating a Kneser-Ney language model from text, in bounded memory."""
