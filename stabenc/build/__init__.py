"""The searches and constructions that build circuits."""
