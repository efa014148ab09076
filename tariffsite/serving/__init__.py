"""The processes of `serve`: the web server, its children, and what keeps them running."""
