"""Django's settings, from environment variables. With none set, everything works."""

from datetime import timedelta
from importlib.resources import files
from pathlib import Path

import django_stubs_ext
import environ
from celery.schedules import crontab

from tariffsite.settings import environment, logs, queues, single_sign_on, validation
from tariffsite.settings.public import PublicAddress

validation.refuse_wrong_settings()
django_stubs_ext.monkeypatch()  # lets ModelAdmin[Tariff] and the like be written at run time
env = environ.Env()

BASE_DIR = Path(__file__).resolve().parents[2]
DATA_DIR = environment.data_dir(BASE_DIR)

DEBUG = False
SECRET_KEY = environment.secret_key(DATA_DIR)

_public = PublicAddress.from_environment()
SITE_URL = _public.url  # for links in mail: no final slash, and empty if not set
ALLOWED_HOSTS = _public.allowed_hosts()
CSRF_TRUSTED_ORIGINS = [SITE_URL] if SITE_URL else []
TRUSTED_PROXIES = _public.proxies()
vars().update(_public.https_settings())

INSTALLED_APPS = [
    "apps.screens.site.TariffSiteConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django_prose_editor",  # for its build of Tiptap and ProseMirror alone
    "django.forms",
    "axes",
    "csp",
    "django_otp",
    "django_otp.plugins.otp_static",
    "django_otp.plugins.otp_totp",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "simple_history",
    "apps.accounts",
    "apps.commissions",
    "apps.tariffs",
    "apps.integrity",
    "apps.filings",
    "apps.intake",
    "apps.portfolio",
    "apps.pricing",
    "apps.audit",
    "apps.screens",
    "tariffsite",
]

MIDDLEWARE = [
    "tariffsite.log_context.request_middleware",
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "apps.accounts.signin.middleware.passwords_off_middleware",
    "apps.accounts.signin.middleware.two_step_middleware",
    "apps.screens.base.submissions.SubmissionMiddleware",
    "axes.middleware.AxesMiddleware",
]
CSRF_FAILURE_VIEW = "apps.screens.base.submissions.csrf_failure"

ROOT_URLCONF = "tariffsite.urls"
WSGI_APPLICATION = "tariffsite.wsgi.application"
LOGIN_URL = "admin:login"
LOGIN_REDIRECT_URL = LOGOUT_REDIRECT_URL = "admin:index"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["apps.screens.templatetags.form_id"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"  # so that a widget's template can be in templates/

DATABASES = {"default": environment.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]

AUTHENTICATION_BACKENDS = ["apps.accounts.signin.throttle.ThrottleBackend", "django.contrib.auth.backends.ModelBackend"]

PASSWORD_RESET_TIMEOUT = 3600
REQUIRE_TWO_STEP = environment.switch("TARIFFSITE_REQUIRE_TWO_STEP")
OTP_TOTP_ISSUER = "Tariffsite"
OIDC_PROVIDER = single_sign_on.provider()
PASSWORDS_ONLY_FOR = single_sign_on.passwords_only_for()

AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]  # together, so that a stranger cannot lock out a colleague
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False  # the wait that the page states is the whole wait
AXES_CLIENT_IP_CALLABLE = "apps.accounts.signin.throttle.client_address"
AXES_LOCKOUT_CALLABLE = "apps.accounts.signin.throttle.lockout_page"
AXES_SENSITIVE_PARAMETERS = ["username", "code", "old_password", "new_password1", "new_password2"]
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = False

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        **dict.fromkeys(("default-src", "form-action"), ("'self'",)),
        **dict.fromkeys(("base-uri", "frame-ancestors", "object-src"), ("'none'",)),
    }
}

USE_I18N = False
TIME_ZONE = environment.time_zone()

STATIC_URL = "static/"
STATICFILES_DIRS = [BASE_DIR / "static", ("fonts", str(files("font_source_serif_pro") / "files"))]
WHITENOISE_USE_FINDERS = True  # served from where they stand, so there is no collectstatic step

MEDIA_ROOT = DATA_DIR / "files"
STORAGES = {
    "default": {"BACKEND": "apps.core.storage.FileStore"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
FILE_UPLOAD_PERMISSIONS = 0o600
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000  # the roles of one person take up to eight for each carrier
DATA_UPLOAD_MAX_NUMBER_FILES = 200  # each is held open, and macOS allows a process 256

SENDS_MAIL = bool(env.str("EMAIL_URL", default=""))
DEFAULT_FROM_EMAIL = environment.sender(_public.host)
vars().update(environment.mail())

SIMPLE_HISTORY_REVERT_DISABLED = True
SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "apps.audit.api.base.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["apps.audit.api.base.authentication.HasRole"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "apps.audit.api.base.schema.ViewSchema",
    "DEFAULT_THROTTLE_CLASSES": ["rest_framework.throttling.UserRateThrottle"],
    "DEFAULT_THROTTLE_RATES": {"user": "10000/hour"},  # 250,000 revisions are 2,500 pages of the usual size
    "DATE_FORMAT": None,  # dates stay dates until they are written, so that Excel gets real ones
    "URL_FORMAT_OVERRIDE": None,  # `format` is a parameter like any other, and is not passed on to links
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Tariffsite REST export",
    "DESCRIPTION": "Read-only. Send `Authorization: Bearer TOKEN`. Each user may make 10,000 requests an hour.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
    "POSTPROCESSING_HOOKS": [],  # choices stay beside their fields
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
}

EMBEDDED_BROKER = DATA_DIR / "broker.sqlite3"
CELERY_BROKER_URL, CELERY_BROKER_TRANSPORT_OPTIONS = environment.broker(EMBEDDED_BROKER)
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None  # a worker waits for its broker however long it is away
CELERY_TASK_PUBLISH_RETRY = False  # a sender does not: the job stays queued in our table, and the sweep sends it
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_QUEUES = {queue: {"exchange": queue, "routing_key": queue} for queue in queues.QUEUES}
CELERY_TASK_DEFAULT_QUEUE = queues.CHECKS
CELERY_TASK_ROUTES = queues.ROUTES
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_TIMEZONE = TIME_ZONE
CELERY_BEAT_SCHEDULE_FILENAME = str(DATA_DIR / "schedule")
CELERY_BEAT_SCHEDULE = {
    "check-all-tariffs": {"task": "apps.integrity.tasks.check_all_tariffs", "schedule": crontab(hour=3, minute=15)},
    "verify-record": {"task": "apps.audit.tasks.verify_record", "schedule": crontab(hour=2, minute=15)},
    "catch-up-index": {"task": "apps.portfolio.tasks.catch_up_index", "schedule": 120, "options": {"expires": 120}},
    "send-notices": {"task": "apps.portfolio.tasks.send_notices", "schedule": 60, "options": {"expires": 60}},
    "sweep-jobs": {"task": "apps.accounts.tasks.sweep_jobs", "schedule": 15},
}

LOGGING = logs.configuration()
