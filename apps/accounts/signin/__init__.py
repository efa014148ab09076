"""What guards every sign-in: the two-step middleware and the throttle. The pages are in `screens/signin`."""
