"""The model, which holds the work and emits signals. Panels and the view read it and send it commands."""
