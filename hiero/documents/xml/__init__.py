"""The XML of translation tools: its elements, its inline codes and the units of XLIFF."""
