"""A request as text: the flags of the command line, which a cell takes too."""
