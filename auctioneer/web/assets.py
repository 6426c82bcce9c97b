"""The pages' files. They are read once, so a request's path never reaches the file system."""

import hashlib
from pathlib import Path

from aiohttp import hdrs, web

from auctioneer.web import STATIC, inline_source

_PAGES = {"/": "join", "/seat": "seat", "/console": "console", "/projector": "projector"}
# Not `mimetypes`, which on Windows takes them from the registry, wrong ones included.
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


class Assets:
    def __init__(self, format_folder: Path) -> None:
        paths = {route: STATIC / f"{page}.html" for route, page in _PAGES.items()}
        for route, folder in (("static", STATIC), ("format", format_folder)):
            for path in folder.rglob("*"):
                if path.suffix in _TYPES:
                    paths[f"/{route}/{path.relative_to(folder).as_posix()}"] = path
        self._files = {route: (p.read_bytes(), _TYPES[p.suffix]) for route, p in paths.items()}
        retry = (STATIC / "retry.js").read_text("utf-8")
        self.inline_script = inline_source(retry)
        for route in _PAGES:
            page, kind = self._files[route]
            self._files[route] = (
                page.replace(b"<!-- retry.js -->", f"<script>{retry}</script>".encode()),
                kind,
            )

    def answer(self, request: web.BaseRequest) -> web.Response:
        if request.method not in ("GET", "HEAD") or request.path not in self._files:
            return web.Response(status=404, text="There is no such page.")
        body, kind = self._files[request.path]
        headers = {
            "ETag": f'"{hashlib.sha256(body).hexdigest()[:16]}"',
            "Cache-Control": "no-cache",
        }
        if request.headers.get(hdrs.IF_NONE_MATCH) == headers["ETag"]:
            return web.Response(status=304, headers=headers)
        return web.Response(body=body, content_type=kind, charset="utf-8", headers=headers)
