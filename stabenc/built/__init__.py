"""The circuits that stabenc hands out, with their notes and views."""
