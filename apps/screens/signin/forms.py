"""The forms of the sign-in and account pages."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib.admin.forms import AdminAuthenticationForm
from django.contrib.auth import forms as auth_forms

from apps.accounts.services.single_sign_on import may_use_password


class CredentialsForm(AdminAuthenticationForm):
    """A username and its password."""

    error_messages = {
        **AdminAuthenticationForm.error_messages,
        "invalid_login": "The username or password is wrong. Capital letters matter in both.",
    }


class SignInForm(CredentialsForm):
    def confirm_login_allowed(self, user: Any) -> None:
        super().confirm_login_allowed(user)
        if not may_use_password(user):
            raise self.get_invalid_login_error()

    def get_invalid_login_error(self) -> forms.ValidationError:
        if settings.PASSWORDS_ONLY_FOR:  # the same for a right password as for a wrong one
            return forms.ValidationError("That is not the emergency account and its password. Use single sign-on.")
        return super().get_invalid_login_error()


class CodeForm(forms.Form):
    code = forms.CharField(
        max_length=40,
        help_text="The six digits in your authenticator app. Without your phone, use one of your recovery codes.",
        widget=forms.TextInput({"autocomplete": "one-time-code", "autocapitalize": "none", "autofocus": True}),
    )


class EnrollmentForm(forms.Form):
    code = forms.CharField(
        max_length=40,
        help_text="The six digits that the app now shows for Tariffsite.",
        widget=forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"}),
    )


class ResetForm(forms.Form):
    email = forms.EmailField(
        label="E-mail address", max_length=254, widget=forms.EmailInput({"autocomplete": "email", "autofocus": True})
    )


class NewPasswordForm(auth_forms.SetPasswordForm):  # type: ignore[type-arg]  # generic only in the stubs
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        first, second = self.fields["new_password1"], self.fields["new_password2"]
        first.help_text = "At least 8 characters. Not only digits, not a common password, and not like your name."
        second.label, second.help_text = "New password again", ""


class ChangePasswordForm(NewPasswordForm, auth_forms.PasswordChangeForm):
    error_messages = {
        **auth_forms.PasswordChangeForm.error_messages,
        "password_incorrect": "That is not the password that you have now.",
    }
