"""What XML formats share: streaming elements, inline codes, and editing a file in place."""
