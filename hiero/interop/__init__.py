"""The text files of Moses, cdec and Joshua: rules, weights and configuration."""
