"""Usage: check_page.py HIERO MODEL. Serves the example's model, and fetches the whole page."""

import json
import re
import signal
import subprocess
import sys
from urllib.parse import urljoin
from urllib.request import ProxyHandler, Request, build_opener

LINK = re.compile(r'(?:src=|href=|from |import )"([\w./-]+\.(?:js|css|svg))"')
TYPES = {"/": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
fetch = build_opener(ProxyHandler({})).open


def check_files(site: str) -> None:
    urls = [site]
    for url in urls:
        with fetch(url) as response:
            kind, text = response.headers.get_content_type(), response.read().decode()
        assert text and any(url.endswith(end) and kind == TYPES[end] for end in TYPES), (url, kind)
        urls += {urljoin(url, link) for link in LINK.findall(text)} - set(urls)
    assert all(any(url.endswith(end) for url in urls) for end in TYPES), urls
    print(f"Fetched the page's {len(urls)} files.")


def check_translation(site: str) -> None:
    with fetch(f"{site}languages") as response:
        language = next(each for each in json.load(response) if each["targets"])
    body = {"q": "el gato negro", "source": language["code"], "target": language["targets"][0]}
    headers = {"Content-Type": "application/json"}
    with fetch(Request(f"{site}translate", json.dumps(body).encode(), headers)) as response:
        reply = json.load(response)
    assert reply["translatedText"] == "the black cat", reply


def main(hiero: str, model: str) -> None:
    signal.signal(signal.SIGALRM, lambda *_: sys.exit("The server took too long."))
    signal.alarm(120)
    command = [hiero, "serve", model, "--http", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            for line in server.stderr:
                print(line, end="")
                if address := re.search(r"listening on (http://127\.0\.0\.1:\d+)", line):
                    break
            else:
                sys.exit("The server ended without listening.")
            check_files(f"{address[1]}/")
            check_translation(f"{address[1]}/")
        finally:
            server.terminate()
            print(server.stderr.read(), end="")
    sys.exit(server.returncode)


if __name__ == "__main__":
    main(*sys.argv[1:])
