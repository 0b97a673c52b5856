"""Opens a report in headless Chromium, which may read local files and nothing else."""

import base64
import contextlib
import json
import shutil

import numpy as np
import pytest

webdriver = pytest.importorskip("selenium.webdriver")


@contextlib.contextmanager
def chromium():
    program = shutil.which("chromedriver")
    if not program:
        pytest.skip("needs chromedriver")
    options = webdriver.ChromeOptions()
    # The sandbox does not work for root, as in CI. Without names, nothing can be fetched.
    for flag in ("headless=new", "no-sandbox", "disable-gpu", "disable-dev-shm-usage", "window-size=1400,1000"):
        options.add_argument(f"--{flag}")
    for flag in ("disable-background-networking", "no-proxy-server", "host-resolver-rules=MAP * ~NOTFOUND"):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(service=webdriver.chrome.service.Service(program), options=options) as driver:
        yield Browser(driver)


class Browser:
    def __init__(self, driver):
        self.driver = driver
        self.run = driver.execute_script

    def open(self, file):
        self.driver.get("about:blank")
        self.driver.get_log("performance")
        self.driver.get(file.as_uri())
        self.assert_quiet()
        messages = [json.loads(entry["message"])["message"] for entry in self.driver.get_log("performance")]
        asked = {each["params"]["request"]["url"] for each in messages if each["method"] == "Network.requestWillBeSent"}
        assert asked - {"data:,"} == {file.as_uri()}
        assert self.run("return [...document.querySelectorAll('[src], [href]')].map(e => e.href)") == ["data:,"]
        return self

    def assert_quiet(self):
        """Errors in scripts, and whatever the page's policy has blocked, are in this log."""
        assert self.driver.get_log("browser") == []

    def find(self, selector):
        return self.driver.find_elements("css selector", selector)

    def texts(self, selector):
        return self.run("return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)

    def pointer_at(self, element, x=0, y=0):
        """Actions that start so many pixels from the element's middle."""
        self.run("arguments[0].scrollIntoView({block: 'center'})", element)
        return webdriver.ActionChains(self.driver, duration=0).move_to_element_with_offset(element, round(x), round(y))

    def pixels(self, canvas):
        """As [y, x, red green blue alpha], once the page has drawn what it had to."""
        self.driver.execute_async_script("requestAnimationFrame(() => setTimeout(arguments[0]))")
        width, text = self.run(
            """const {width, height} = arguments[0];
            const copy = new OffscreenCanvas(width, height).getContext('2d', {willReadFrequently: true});
            copy.drawImage(arguments[0], 0, 0);
            return [width, btoa(new Array(height).fill().map(
                (_, y) => String.fromCharCode(...copy.getImageData(0, y, width, 1).data)).join(''))]""",
            canvas,
        )
        return np.frombuffer(base64.b64decode(text), np.uint8).reshape(-1, width, 4)

    def painted(self, canvas, colour):
        """The [y, x] of the pixels that have a colour."""
        pixels = self.pixels(canvas).astype(int)
        return np.argwhere((np.abs(pixels[..., :3] - colour).max(axis=-1) < 12) & (pixels[..., 3] > 128))
