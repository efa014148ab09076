"""What needs one person's attention, as cards. `admin/desk.py` lays them out."""
