from rest_framework import serializers

from apps.tariffs.models import Tariff


class TariffSerializer(serializers.ModelSerializer[Tariff]):
    url = serializers.HyperlinkedIdentityField("api:tariff-detail", lookup_field="slug")
    edition = serializers.HyperlinkedIdentityField("api:tariff-edition", lookup_field="slug")
    carrier = serializers.CharField(source="carrier.name")
    dba = serializers.CharField(source="carrier.dba")
    commission = serializers.CharField(source="commission.code")

    class Meta:
        model = Tariff
        fields = ["slug", "url", "edition", "carrier", "dba", "commission", "designation", "is_sample", "archived_on"]
