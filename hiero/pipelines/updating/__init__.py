"""Updates as an operator runs them: from files, with checks, and leaving no trace of what goes."""
