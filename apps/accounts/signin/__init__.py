"""What guards every sign-in: middleware, throttle and identity provider. The pages are in `screens/signin`."""
