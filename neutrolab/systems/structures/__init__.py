"""The systems that users build: blocks, windows, networks and fault trees."""
