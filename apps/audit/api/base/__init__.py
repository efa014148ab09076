"""What the API's resources share: authentication, base views and serializers, parameters and the schema."""
