"""The page for a form that is past one of Django's limits, which stop it before any view sees it."""

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpResponse
from django.template.loader import render_to_string


def limit_page(error: Exception) -> HttpResponse | None:
    match error:
        case TooManyFilesSent():
            problem, advice = "Too many files at once", "Send them in several lots."
            limit = f"{settings.DATA_UPLOAD_MAX_NUMBER_FILES:,} files"
        case TooManyFieldsSent():
            problem, advice = "Too many boxes at once", "Check fewer, save, and then do the rest."
            limit = f"{settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,} answers, counting each box that is checked"
        case RequestDataTooBig():
            problem, advice = "Too much text at once", "Shorten it, or upload it as a file."
            limit = f"{settings.DATA_UPLOAD_MAX_MEMORY_SIZE / 2**20:g} MB of text"
        case _:
            return None
    context = {"problem": problem, "limit": limit, "advice": advice}
    return HttpResponse(render_to_string("screens/over_limit.html", context), status=400)
