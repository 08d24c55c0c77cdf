"""The time from a keystroke in the pair editor to its results on the page: python -m benchmarks.preview"""

import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page

from tests.gearrating.browsing import browser, follow, shows, sign_in
from tests.gearrating.processes import Installation

TIMED_EDIT = """([name, text]) => new Promise((resolve) => {
  const [field, start] = [document.querySelector(`[name="${name}"]`), performance.now()];
  const stop = () => requestAnimationFrame(() => resolve(performance.now() - start));
  document.addEventListener("htmx:afterSwap", stop, {once: true});
  field.value = text;
  field.dispatchEvent(new Event("input", {bubbles: true}));
})"""
PAIRS = {"ISO/TR 6336-30": "Single helical pair", "Tractor gearbox, multi-pair": "Output"}


def milliseconds(page: Page, field: str, texts: list[str]) -> str:
    times = [page.evaluate(TIMED_EDIT, [field, text]) for text in texts]
    return f"median {statistics.median(times):.0f} ms, slowest {max(times):.0f} ms"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Installation(Path(folder)) as site, browser() as new_page:
        account, page = site.start("demo"), new_page()
        sign_in(page, site.url, account["Username"], account["Password"])
        time.sleep(10)  # the examples are being rated
        for project, pair in PAIRS.items():
            page.goto(site.url)
            page.get_by_role("link", name=project).click()
            follow(page, f"Edit {pair}")
            shows(page, "Not saved yet")
            teeth = int(page.input_value("[name='pinion.teeth']"))
            print(f"{project}, width: {milliseconds(page, 'pinion.face_width', [str(b) for b in range(60, 72)])}")
            page.fill("[name=centre_distance]", "")
            time.sleep(1)
            print(f"{project}, teeth: {milliseconds(page, 'pinion.teeth', [str(teeth + n) for n in range(1, 13)])}")


if __name__ == "__main__":
    main()
