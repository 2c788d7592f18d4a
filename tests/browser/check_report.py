"""Opens taktnet's HTML reports in headless Chromium, and uses them as a reader would.

Usage: python3 tests/browser/check_report.py PATH_TO_TAKTNET_BINARY

Needs `chromium` on the PATH and the `playwright` package. It downloads no browser.
"""

import csv
import shutil
import subprocess
import sys
import tempfile
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, Error, Page, expect, sync_playwright

NETS = Path(__file__).resolve().parents[2] / "nets"
DESKTOP, PHONE = 1200, 375
MARKUP = "</script><img src=x id=leak>"


def marking(page: Page) -> list[str]:
    return page.locator("#net .net-place .net-tokens").all_text_contents()


def cursor(page: Page) -> float:
    box = page.locator("#cursor").bounding_box()
    assert box is not None, "the cursor is not shown"
    return box["x"]


def width(page: Page, selector: str) -> int:
    return int(page.locator(selector).evaluate("element => element.scrollWidth"))


def stepping_moves_tokens_and_cursor(page: Page) -> None:
    first_marking, first_cursor = marking(page), cursor(page)
    markings = set()
    for _ in range(8):
        page.click("#step")
        markings.add(tuple(marking(page)))
    assert len(markings) > 4, f"eight steps gave only the markings {markings}"
    assert cursor(page) > first_cursor, "the cursor did not move on"
    for _ in range(8):
        page.click("#back")
    assert (marking(page), cursor(page)) == (first_marking, first_cursor)
    expect(page.locator("#back")).to_be_disabled()


def the_slider_reaches_the_end(page: Page) -> None:
    first_cursor = cursor(page)
    page.locator("#time").fill("0.5")
    middle = cursor(page)
    expect(page.locator("#net .net-firing").first).to_be_visible()
    page.locator("#time").fill("1")
    assert first_cursor < middle < cursor(page)
    expect(page.locator("#step")).to_be_disabled()


def playing_runs_until_paused(page: Page) -> None:
    first_time = page.inner_text("#clock")
    page.click("#play")
    expect(page.locator("#clock")).not_to_have_text(first_time)
    page.click("#play")
    paused_at = cursor(page)
    page.wait_for_timeout(300)
    assert cursor(page) == paused_at, "the cursor moved while paused"


def zooming_stretches_the_chart(page: Page) -> None:
    fitted = width(page, "#chart .scroller")
    marks = page.locator("#chart .gantt-mark:visible").count()
    for _ in range(3):
        page.click("#zoom-in")
    assert width(page, "#chart .scroller") > 3 * fitted
    assert page.locator("#chart .gantt-mark:visible").count() > marks, "the scale stayed coarse"
    page.click("#zoom-fit")
    assert width(page, "#chart .scroller") == fitted


def it_fits_a_phone(page: Page) -> None:
    page.set_viewport_size({"width": PHONE, "height": 700})
    assert width(page, "html") <= PHONE, "the page scrolls sideways"


def it_reads_without_controls(page: Page) -> None:
    for shown in ["#summary", "#chart .plot", "#net svg", "table"]:
        expect(page.locator(shown).first).to_be_visible()
    expect(page.locator("button:visible")).to_have_count(0)


def it_prints(page: Page) -> None:
    page.emulate_media(media="print")
    it_reads_without_controls(page)


def names_stay_text(page: Page) -> None:
    expect(page.locator("#summary")).to_contain_text(MARKUP)
    page.click("#step")
    page.click("#step")
    expect(page.locator("#event")).to_contain_text(MARKUP)
    expect(page.locator("#leak")).to_have_count(0)


@dataclass
class Case:
    report: Path
    check: Callable[[Page], None]
    scripts: bool = True

    def passes(self, browser: Browser) -> bool:
        """Runs the check on a fresh page, which must log no error and load no other file."""
        page = browser.new_page(
            viewport={"width": DESKTOP, "height": 1400},
            java_script_enabled=self.scripts,
            offline=True,
        )
        url = self.report.as_uri()
        logged: list[tuple[str, str]] = []
        page.on("console", lambda message: logged.append((message.type, message.text)))
        page.on("pageerror", lambda error: logged.append(("error", error.message)))
        page.on("request", lambda request: logged.append(("request", request.url)))
        try:
            page.goto(url)
            self.check(page)
            assert logged == [("request", url)], f"the page logged or loaded more: {logged}"
        except (AssertionError, Error):
            print(f"FAILED {self.report.name}: {self.check.__name__}\n{traceback.format_exc()}")
            return False
        finally:
            page.close()
        return True


def write_cases(binary: str, folder: Path) -> list[Case]:
    def report(command: str, source: Path) -> Path:
        path = folder / f"{source.stem}.html"
        arguments = [binary, command, str(source), "--report", str(path)]
        subprocess.run(arguments, check=True, stdout=subprocess.DEVNULL)
        return path

    table = folder / "markup.csv"
    with table.open("w", newline="") as file:
        csv.writer(file).writerows([["part", "saw", "<b>'drill'"], [MARKUP, 30, 40]])
    cases = [Case(report("simulate", table), names_stay_text)]

    checks = [
        stepping_moves_tokens_and_cursor,
        the_slider_reaches_the_end,
        playing_runs_until_paused,
        zooming_stretches_the_chart,
        it_fits_a_phone,
        it_prints,
    ]
    for path in report("optimize", NETS / "gearbox.csv"), report("simulate", NETS / "figure3.ron"):
        cases += [Case(path, check) for check in checks]
        cases.append(Case(path, it_reads_without_controls, scripts=False))
    return cases


def main() -> int:
    chromium = shutil.which("chromium")
    if len(sys.argv) != 2 or chromium is None:
        print(__doc__, file=sys.stderr)
        return 2
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        cases = write_cases(sys.argv[1], Path(folder))
        browser = playwright.chromium.launch(executable_path=chromium)
        passed = sum(case.passes(browser) for case in cases)
        browser.close()
    print(f"{passed} passed, {len(cases) - passed} failed")
    return 0 if passed == len(cases) else 1


if __name__ == "__main__":
    sys.exit(main())
