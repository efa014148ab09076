"""The serializers of a filing, with its steps, waivers and sheets."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.audit.api.base.serializers import ResponseSerializer, TariffRowSerializer, TextListField, TimeField
from apps.filings.models import Action, Filing, FilingState, Step
from apps.filings.status import present_state, voided_steps


class AttachmentSerializer(ResponseSerializer):
    name = serializers.CharField()
    sha256 = serializers.CharField()


class StepSerializer(ResponseSerializer):
    action = serializers.ChoiceField(Action.choices)
    by = serializers.CharField(source="by.username")
    at = TimeField(help_text="When it was recorded.")
    on = serializers.DateField(help_text="The day that it applies from.")
    until = serializers.DateField(allow_null=True, help_text="When a suspension ends, or a new effective date.")
    docket = serializers.CharField()
    reason = serializers.CharField()
    own_work = serializers.BooleanField(help_text="Approved by its editor, with second-person review off.")
    attachments = AttachmentSerializer(many=True)
    voided = serializers.SerializerMethodField(help_text="It was recorded by mistake, and a later step corrects it.")

    def get_voided(self, step: Step) -> bool:
        return step in voided_steps(step.filing)


class WaiverSerializer(ResponseSerializer):
    message = serializers.CharField(help_text="The error that was waived.")
    reason = serializers.CharField()
    by = serializers.CharField(source="by.username")
    at = TimeField()


class FilingSheetSerializer(ResponseSerializer):
    sheet = serializers.CharField()
    revision = serializers.IntegerField(help_text="Provisional until it is filed.")
    cancels = serializers.IntegerField(allow_null=True)


class PackageSerializer(ResponseSerializer):
    name = serializers.CharField()
    sha256 = serializers.CharField()
    url = serializers.HyperlinkedIdentityField("api:package", lookup_field="filing_id", lookup_url_kwarg="id")


class FilingSummarySerializer(ResponseSerializer):
    id = serializers.IntegerField()
    url = serializers.HyperlinkedIdentityField("api:filing", lookup_url_kwarg="id")
    title = serializers.CharField()
    status = serializers.ChoiceField(FilingState.choices, source="state", help_text="The last thing recorded of it.")
    transmittal = serializers.CharField()
    docket = serializers.CharField()
    issued = serializers.DateField()
    effective = serializers.DateField(help_text="As printed.")
    prepared_by = serializers.SerializerMethodField(help_text="Whoever opened or edited it.")
    approved_by = serializers.SerializerMethodField(help_text="Null unless an approval stands.")

    def get_prepared_by(self, filing: Filing) -> list[str]:
        if filing.is_imported:
            return []
        return sorted({user.username for user in (filing.opened_by, *filing.editors.all())})

    def get_approved_by(self, filing: Filing) -> str | None:
        approvals = [step for step in filing.steps.all() if step.action == Action.APPROVE]
        stands = filing.issuance_id or filing.state == FilingState.APPROVED
        return approvals[-1].by.username if approvals and stands else None


class FilingSerializer(TariffRowSerializer, FilingSummarySerializer):
    purpose = serializers.CharField()
    kinds = TextListField()
    filed_on = serializers.DateField(source="issuance.filed_on", allow_null=True)
    takes_effect = serializers.DateField(
        source="issuance.timeline.takes_effect",
        allow_null=True,
        help_text="After any deferral or suspension. Null if it is unfiled, failed, or is suspended without end.",
    )
    short_notice_reason = serializers.CharField()
    customer_notice_on = serializers.DateField(allow_null=True)
    opened_at = TimeField()
    package = PackageSerializer(allow_null=True, help_text="Frozen when it was filed.")
    sheets = serializers.SerializerMethodField()
    steps = StepSerializer(many=True)
    waivers = WaiverSerializer(many=True)
    status_today = serializers.SerializerMethodField(
        help_text="Like `status`, without an outcome that is still to come or a suspension that has ended."
    )
    substitutes = serializers.IntegerField(
        source="substitutes_id", allow_null=True, help_text="For substitute sheets, the filing that they correct."
    )
    refiles = serializers.IntegerField(
        source="refiles_id", allow_null=True, help_text="The failed filing that it repeats."
    )

    def get_status_today(self, filing: Filing) -> str:
        return present_state(filing).value

    @extend_schema_field(FilingSheetSerializer(many=True))
    def get_sheets(self, filing: Filing) -> list[dict[str, Any]]:
        """The filing's sheets: from the record once it is filed, and from the draft until then."""
        if filing.issuance:
            pages: list[tuple[str, Any]] = [(page.sheet.number, page) for page in filing.issuance.revisions.all()]
        elif filing.is_imported:
            pages = [(page.sheet.number, page) for page in filing.past.revisions.select_related("sheet")]
        else:
            pages = [(page.number, page) for page in filing.sheets.all()]
        return [{"sheet": number, "revision": page.revision, "cancels": page.cancels} for number, page in pages]
