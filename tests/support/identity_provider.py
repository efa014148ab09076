"""An OpenID Connect provider on loopback. It holds the client to its secret and to PKCE, and can sign a bad token."""

import json
import secrets
import time
from base64 import b64encode, urlsafe_b64encode
from hashlib import sha256
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

from joserfc import jwt
from joserfc.jwk import RSAKey

CLIENT, SECRET = "tariffsite", "secret"


def new_key():
    return RSAKey.generate_key(parameters={"kid": "one"})


class IdentityProvider(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Endpoints)
        self.issuer, self.key, self.granted = f"http://127.0.0.1:{self.server_port}", new_key(), {}

    def authorize(self, url, claims, key=None):
        """Sign someone in at the address that the site sent them to. Returns where they are sent back."""
        asked, code, now = dict(parse_qsl(urlsplit(url).query)), secrets.token_hex(), int(time.time())
        assert (asked["client_id"], asked["code_challenge_method"]) == (CLIENT, "S256")
        usual = {"iss": self.issuer, "aud": CLIENT, "iat": now, "exp": now + 600, "nonce": asked["nonce"]}
        self.granted[code] = asked, jwt.encode({"alg": "RS256", "kid": "one"}, usual | claims, key or self.key)
        return f"{asked['redirect_uri']}?{urlencode({'code': code, 'state': asked['state']})}"


class _Endpoints(BaseHTTPRequestHandler):
    def do_GET(self):
        issuer = self.server.issuer
        endpoints = {name: f"{issuer}/{name}" for name in ("authorization_endpoint", "token_endpoint", "jwks_uri")}
        keys = {"keys": [self.server.key.as_dict(private=False)]}
        self._reply(200, keys if self.path == "/jwks_uri" else {"issuer": issuer, **endpoints})

    def do_POST(self):
        sent = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        asked, token = self.server.granted.pop(sent["code"])
        challenge = urlsafe_b64encode(sha256(sent["code_verifier"].encode()).digest()).decode().rstrip("=")
        is_client = self.headers["Authorization"] == f"Basic {b64encode(f'{CLIENT}:{SECRET}'.encode()).decode()}"
        if is_client and (challenge, sent["redirect_uri"]) == (asked["code_challenge"], asked["redirect_uri"]):
            self._reply(200, {"access_token": "unused", "token_type": "Bearer", "id_token": token})
        else:
            self._reply(400, {"error": "invalid_grant"})

    def _reply(self, status, content):
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(content).encode())
