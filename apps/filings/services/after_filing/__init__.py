"""Services for what follows a filing: substitute sheets, refiling, and the requests of the commission's staff."""
