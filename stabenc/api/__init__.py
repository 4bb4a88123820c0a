"""Reading, building, checking and exporting for one code: what the API, the commands and a batch share."""
