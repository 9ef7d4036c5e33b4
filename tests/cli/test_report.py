"""The report, in a real Chromium."""

import os
import pathlib
import re
import shutil
import unittest
from xml.etree import ElementTree

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

from harness import Case, rows, wait_until


class Report(Case):
    def open(self, arguments):
        self.output([*arguments, "-o", "report.html"])
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                     "disable-component-update", "disable-sync", "window-size=1280,1500"):
            options.add_argument("--" + flag)
        if os.geteuid() == 0:
            options.add_argument("--no-sandbox")
        options.add_experimental_option("prefs", {"download.default_directory": str(self.folder)})
        self.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        self.addCleanup(self.browser.quit)
        self.browser.get((self.folder / "report.html").as_uri())
        self.assertEqual(self.browser.get_log("browser"), [])

    def find(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def test_a_long_table_grows_as_it_is_scrolled(self):
        self.open("report sobol:gain -s 4 -n 64 --criterion max".split())
        count = "return document.querySelectorAll('.scroll tr').length"
        self.assertLess(self.browser.execute_script(count), 2000)
        wait_until(lambda: self.browser.execute_script(
            "document.querySelectorAll('.scroll').forEach(box => box.scrollTop = box.scrollHeight);" + count) > 2000)

    def test_figures_table_and_command(self):
        table = self.output("search halton -s 10 -n 500 --window all,3")
        pathlib.Path("t.csv").write_text(table)
        self.open(["report", "t.csv", "halton:fl"])
        self.assertEqual(self.browser.execute_script("return performance.getEntriesByType('resource')"), [])
        self.assertEqual((len(self.find("#criterion polyline")), len(self.find("#variance polyline"))), (2, 3))
        self.assertEqual(self.find("#tables tr")[10].text.split(), list(rows(table)[9].values()))
        self.assertEqual(self.output(self.find("#tables pre")[0].text.split()[1:]), table)

        self.assertEqual(self.find("#command")[0].text, "cbsearch report t.csv halton:fl -o report.html")
        self.assertEqual((len(self.find("#variance .slope")), len(self.find("#variance .error"))), (3, 24))
        name, worst, _, first, second = self.find("#summary tr")[1].text.replace(",", "").split()[:5]
        self.assertAlmostEqual(float(worst), max(float(row["value"]) for row in rows(table)), 3)
        pairs = [row for row in rows(self.output("evaluate t.csv --by projection")) if row["k"].count(" ") == 1]
        self.assertEqual((name, f"{first} {second}"),
                         ("t.csv", max(pairs, key=lambda row: float(row["value"]))["projection"]))

        # A click at 25% across and 65% up chooses coordinates 3 and 7.
        image = self.find("#heat image")[0]
        side = image.rect["width"]
        webdriver.ActionChains(self.browser).move_to_element_with_offset(
            image, int(-0.25 * side), int(-0.15 * side)).click().perform()
        pair, = [row for row in rows(self.output("evaluate t.csv --by projection")) if row["projection"] == "3 7"]
        k, value = re.search(r"\((.*)\).* = ([\d.]+)", self.find("#scatter .caption")[0].text).groups()
        self.assertEqual(k.replace(",", ""), pair["k"])
        self.assertAlmostEqual(float(value), float(pair["value"]), delta=0.006)
        self.assertEqual(self.find("#scatter .points")[0].get_attribute("d").count("M"), 500)

        self.find("#scatter button")[0].click()
        wait_until(pathlib.Path("scatter.svg").exists)
        self.assertIn("coordinate 7", "".join(ElementTree.parse("scatter.svg").getroot().itertext()))

    def test_markup_stays_text(self):
        name = "<img src=x onerror=alert(1)>&amp;.csv"
        comment = "</script><b id=injected>@DATA@<!--"
        pathlib.Path(name).write_text(f"# {comment}\n" + self.output("search halton -s 3 -n 50"))
        self.open(["report", name])
        self.assertEqual(self.find("img, b"), [])
        self.assertEqual(self.find("h3")[0].text, name)
        self.assertIn(comment, self.find("details pre")[0].get_attribute("textContent"))

    def test_a_thousand_dimensions_keep_the_page_small(self):
        self.open(["report", "halton:max", "--replicates", 2])
        self.assertEqual(len(self.find("#tables tr")), 1001)
        self.assertLess(len(self.find("svg *")), 2000)
        self.assertEqual(len(self.find("#heat .window")), 1)
        self.assertIn("1000 rows; scroll", self.find("#tables p")[0].text)


unittest.main()
