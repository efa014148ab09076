"""A sheet as the editor on the page holds it. The browser knows no sheet text: it is read and written only here."""
