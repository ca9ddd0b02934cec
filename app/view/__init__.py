"""The 3D view. `scene` turns the model into things to draw, and `renderer` draws them."""
