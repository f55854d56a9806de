"""The tables of what a user has taught: lessons, taught pairs, the glossary and banned rules."""
