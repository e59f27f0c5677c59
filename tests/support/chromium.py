"""Headless Chromium with a view of 1280 by 720 pixels, and no network."""

import shutil

from selenium import webdriver

FLAGS = [
    "headless",
    "no-sandbox",
    "hide-scrollbars",
    "disable-dev-shm-usage",
    "disable-background-networking",
    "disable-component-update",
    "host-resolver-rules=MAP * ~NOTFOUND",
]


def is_installed():
    return shutil.which("chromedriver") is not None


def start_chromium():
    options = webdriver.ChromeOptions()
    for flag in FLAGS:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    service = webdriver.chrome.service.Service(shutil.which("chromedriver"))
    driver = webdriver.Chrome(options=options, service=service)
    view = {"width": 1280, "height": 720, "deviceScaleFactor": 1, "mobile": False}
    driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", view)
    return driver


def open_page(driver, address):
    """Returns once the page is drawn. An address that differs only after # would not be loaded."""
    driver.get("about:blank")
    driver.get(address)
    driver.execute_script("return started")
