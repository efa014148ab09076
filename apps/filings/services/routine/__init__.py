"""Services for the routine jobs. Each opens an ordinary draft, with its sheets, kind and purpose filled in."""
