"""The panels. Each reads the model and sends it commands; none knows of another."""
