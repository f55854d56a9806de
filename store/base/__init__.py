"""The tables that training fills: blocks of rules, tiers, vocabularies, the corpus, its index."""
