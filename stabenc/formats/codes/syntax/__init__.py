"""The syntax that several readers of codes share."""
