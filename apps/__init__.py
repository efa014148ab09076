from apps import deprecated

deprecated.install()
