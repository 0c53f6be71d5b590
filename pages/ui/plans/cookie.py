"""Give each browser a secret, in a cookie. Its saved plans belong to that secret."""

import re
import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

COOKIE = "twoshop_browser"
# The longest life that browsers grant. Every visit starts it anew.
_SECONDS = 400 * 24 * 3600


def is_secret(text: object) -> bool:
    return isinstance(text, str) and re.fullmatch("[0-9a-f]{64}", text) is not None


class BrowserCookie:
    """ASGI middleware. The page sets the cookie, so the WebSocket that follows carries it."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        # Only GET: a form on another site posts without the cookie, and must not replace it.
        request = HTTPConnection(scope) if scope.get("method") == "GET" else None
        if request is None or "text/html" not in request.headers.get("accept", ""):
            return await self._app(scope, receive, send)
        known = request.cookies.get(COOKIE)
        secret = known if is_secret(known) else secrets.token_hex(32)
        cookie = f"{COOKIE}={secret}; Max-Age={_SECONDS}; Path=/; HttpOnly; SameSite=Lax"
        if "https" in (scope["scheme"], request.headers.get("x-forwarded-proto")):
            cookie += "; Secure"

        async def send_with_cookie(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.append("set-cookie", cookie)
                # A proxy must not hand one browser's secret to the next.
                headers["cache-control"] = "private, no-cache"
            await send(message)

        await self._app(scope, receive, send_with_cookie)
