"""twoshop, with no command"""

import errno
import os
import runpy
import signal
import socket
import sys
import threading
import time
from typing import Annotated

import typer

from engine.base.errors import InputError, quoted
from engine.base.settings import check_settings
from engine.commands.console import plain_errors, show, tell
from engine.commands.flags import Threads
from engine.samples import DASHBOARD_FOLDER

LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 8501

_PORTS_TO_TRY = 100
_EVERY_ADDRESS = {"0.0.0.0": LOOPBACK, "::": "::1"}


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        show(f"twoshop {version('twoshop')}")
        raise typer.Exit


@plain_errors()
def dashboard(
    context: typer.Context,
    port: Annotated[
        int | None,
        typer.Option(
            min=1,
            max=65535,
            metavar="NUMBER",
            help=f"The dashboard's port.  [default: the first free one from {DEFAULT_PORT}]",
        ),
    ] = None,
    address: Annotated[
        str, typer.Option(metavar="HOST", help="Where it listens; 0.0.0.0 lets others in.")
    ] = LOOPBACK,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open it.")] = False,
    threads: Threads = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Plan a flow line or a job shop. With no command, open the dashboard."""
    if threads:
        os.environ["TWOSHOP_THREADS"] = str(threads)
    for warning in check_settings():
        tell(warning)
    if context.invoked_subcommand is not None:
        return
    address = address.strip() or LOOPBACK
    port = free_port(address, port)
    if address not in (LOOPBACK, "localhost", "::1"):
        tell("twoshop has no log-in: whoever can reach this address can use it.")
    browse = not no_browser and _has_browser()
    threading.Thread(target=_announce, args=(address, port, browse), daemon=True).start()
    # Streamlit takes its other settings from the .streamlit folder beside app.py.
    sys.argv = [
        *("streamlit", "run", str(DASHBOARD_FOLDER / "app.py")),
        f"--server.port={port}",
        f"--server.address={address}",
        "--server.headless=true",
        # To write its own greeting, Streamlit may ask an outside service for our public address.
        "--logger.hideWelcomeMessage=true",
    ]
    # The server shuts down on Ctrl-C and then passes it on. That is a normal end, not a failure.
    signal.signal(signal.SIGINT, lambda *_: sys.exit(0))
    runpy.run_module("streamlit", run_name="__main__")


def free_port(address: str, wanted: int | None) -> int:
    """`wanted`, or else the first free port from the default. Raises InputError."""
    ports = [wanted] if wanted else range(DEFAULT_PORT, DEFAULT_PORT + _PORTS_TO_TRY)
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    for port in ports:
        try:
            socket.create_server((address, port), family=family).close()
        except (OSError, TypeError) as error:
            if getattr(error, "errno", None) not in (errno.EADDRINUSE, errno.EACCES):
                raise InputError(
                    f"{quoted(address)} is not an address of this computer. Use {LOOPBACK}, or "
                    "0.0.0.0 to let others in.",
                    "--address",
                ) from None
        else:
            return port
    raise InputError(f"{ports[0]} is in use, or not allowed. Choose another.", "--port")


def _has_browser() -> bool:
    """Without a display, Python would start a text browser in the server's own terminal."""
    return sys.platform != "linux" or any(
        os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    )


def _announce(address: str, port: int, browse: bool) -> None:
    """Print the address once the server listens, and open it: Streamlit does not, for an st.App."""
    host = _EVERY_ADDRESS.get(address, address)
    while not _listens(host, port):
        time.sleep(0.1)
    name = "localhost" if host == LOOPBACK else f"[{host}]" if ":" in host else host
    path = os.environ.get("STREAMLIT_SERVER_BASE_URL_PATH", "").strip("/")
    url = f"http://{name}:{port}/{path}".rstrip("/")
    show(f"twoshop is at {url}", "Ctrl-C ends it.")
    if browse:
        import webbrowser

        webbrowser.open(url)


def _listens(host: str, port: int) -> bool:
    try:
        socket.create_connection((host, port), timeout=1).close()
    except OSError:
        return False
    return True
