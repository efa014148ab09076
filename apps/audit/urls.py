from rest_framework.routers import DefaultRouter

from apps.audit.views import TariffViewSet

router = DefaultRouter()
router.include_format_suffixes = False
router.register("tariffs", TariffViewSet)

app_name = "api"
urlpatterns = router.urls
