"""The parts of words: compounds, and the known forms of unknown words."""
