"""The OpenAPI schema and Swagger views. They hold nothing of the record, so anyone may read them."""

from csp.decorators import csp_update
from django.utils.decorators import method_decorator
from drf_spectacular.renderers import OpenApiJsonRenderer2
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from apps.audit.api.base.views import FirstRenderer


class Schema(SpectacularAPIView):
    renderer_classes = [OpenApiJsonRenderer2]
    content_negotiation_class = FirstRenderer
    throttle_classes = []


@method_decorator(csp_update({"img-src": ["'self'", "data:"]}), "dispatch")  # Swagger UI's icons are in its stylesheet
class Swagger(SpectacularSwaggerSplitView):
    template_name = "audit/swagger.html"
    url_name = "api:schema"
    http_method_names = ["get", "head"]  # it has no JSON in which to answer OPTIONS
    throttle_classes = []
