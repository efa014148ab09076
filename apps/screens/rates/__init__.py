"""The screens of the register of rates."""
