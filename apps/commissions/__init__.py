"""The state commissions that tariffs are filed with."""
