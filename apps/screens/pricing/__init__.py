"""The screens of pricing: plans and their review, the calculators, and audits of calls."""
