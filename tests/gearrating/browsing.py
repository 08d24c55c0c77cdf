"""Chromium, as one user after another."""

from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from tests.designs import pdf_pages
from tests.gearrating.processes import program

expect.set_options(timeout=45_000)


@contextmanager
def browser(refusals=()):
    """Yields a function that opens a page with cookies of its own.

    Fails on a script error, a breach of the content security policy, a request to another host,
    and an error status that is not among `refusals`.
    """
    faults = []

    def on_console(message):
        if message.type == "error" and "the server responded with a status" not in message.text:
            faults.append(message.text)

    def on_request(request):
        if not request.url.startswith(("http://127.0.0.1", "data:")):
            faults.append(request.url)

    def on_response(response):
        if response.status >= 400 and response.status not in refusals:
            faults.append((response.status, response.url))

    def new_page():
        page = chromium.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", on_console)
        page.on("request", on_request)
        page.on("response", on_response)
        page.on("dialog", lambda dialog: dialog.accept())
        return page

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=program("chromium", "chromium"))
        yield new_page
    assert faults == []


def sign_in(page, url, username, password):
    """By keyboard alone."""
    page.goto(f"{url}login/")
    expect(page.get_by_label("Username")).to_be_focused()
    page.keyboard.type(username)
    page.keyboard.press("Tab")
    page.keyboard.type(password)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def summary_of_download(page, link):
    with page.expect_download() as download:
        page.get_by_role("link", name=link).click()
    return pdf_pages(download.value.path().read_bytes())[0]


def click(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()


def follow(page, name):
    click(page, name, "link")


def shows(page, text):
    expect(page.get_by_text(text).first).to_be_visible()
