"""Every query: written with SQLAlchemy, and compiled ahead so that start-up need not import it."""
