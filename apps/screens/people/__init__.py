"""The administrators' screens: people, carriers, commissions and API tokens."""
