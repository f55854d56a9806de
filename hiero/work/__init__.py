"""Long work as small tasks, which run on every core or on a cluster, and outlast a kill."""
