"""Writes the workbooks of this folder: plant.yaml as a planner might type it.

Those named openpyxl are as that library saves them (see requirements.txt). Those named libreoffice have formulas, and
were opened and saved by LibreOffice 7.4, which works out their values.
"""

import shutil
import subprocess
import tempfile
from datetime import datetime, time, timedelta
from pathlib import Path

from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

HERE = Path(__file__).resolve().parent
DUE = datetime(2026, 3, 4, 18, 30)


def write(path: Path, *, formulas: bool, from_1904: bool) -> None:
    sheets: dict[str, list[list[object]]] = {
        "Settings": [["Name", "Two resins"], ["Start", datetime(2026, 3, 2, 6)], ["Storage", "NIS"]],
        " units ": [["Units"], [], ["Calendar", "Name"], ["days", "Rührkessel 2 "], [None, 7]],
        "Calendars": [["calendar", "days", "from", "to"], ["days", "Mon-Fri", time(6), time(22, 30)]],
        "PRODUCTS": [["Product", "Batch Size"], ["NO", "2,5"], [1001]],
        "Recipes": [
            ["product", "stage", "unit", "time", "pausable"],
            ["NO", 1, "Rührkessel 2", time(1, 30), True],
            [None, None, "007", timedelta(hours=36)],
            [None, 2, "007", "0:45"],
            [1001, "1", "007", "2"],
        ],
        "Orders": [
            ["Orders of week 10"],
            [],
            [None, "Order no", "Item", "Quantity", "Weight", "Due date", "Customer"],
            [None, 4711, "NO", "=3*2.5" if formulas else 7.5, None, DUE, "Smith"],
            [],
            [None, '="00"&42' if formulas else "0042", 1001, "3", None, "=F4+1" if formulas else DUE + timedelta(1)],
        ],
        "Changeovers": [["Cleaning, in hours"], [None, "NO", 1001], ["NO", "-", 0.5], [1001, "forbidden", "-"]],
    }
    book = Workbook()
    if from_1904:
        book.epoch = CALENDAR_MAC_1904
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book[" units "]["B5"].number_format = "000"
    book["Orders"]["F6"].number_format = "dd/mm/yyyy"
    book["Recipes"].merge_cells("A2:A4")
    book["Recipes"].merge_cells("B2:B3")
    book.save(path)


def main() -> None:
    write(HERE / "openpyxl.xlsx", formulas=False, from_1904=False)
    write(HERE / "openpyxl-1904.xlsx", formulas=False, from_1904=True)
    write(HERE / "openpyxl-formulas.xlsx", formulas=True, from_1904=False)
    with tempfile.TemporaryDirectory() as folder:
        drafts = [Path(folder, "libreoffice.xlsx"), Path(folder, "libreoffice-1904.xlsx")]
        shutil.copy(HERE / "openpyxl-formulas.xlsx", drafts[0])
        write(drafts[1], formulas=True, from_1904=True)
        office = ["soffice", f"-env:UserInstallation=file://{folder}/profile", "--headless"]
        subprocess.run([*office, "--convert-to", "xlsx", "--outdir", str(HERE), *map(str, drafts)], check=True)


if __name__ == "__main__":
    main()
