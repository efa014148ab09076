"""The screens of tariffs: the list, one tariff's page, its sheets and its check sheet."""
