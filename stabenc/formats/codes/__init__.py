"""Reading codes: recognise the format, let its reader fill one `Parsed`, and build the code from that."""
