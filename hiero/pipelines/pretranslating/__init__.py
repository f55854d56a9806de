"""The job of `hiero pretranslate`: choosing files, translating on many cores, and writing."""
