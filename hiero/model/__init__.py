"""An open model: its folder, loading and reloading, translating and teaching."""
