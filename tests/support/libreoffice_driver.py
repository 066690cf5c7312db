"""Run by the system's Python: PROFILE FOLDER WORKBOOK... Recalculates each workbook into FOLDER."""

import os
import subprocess
import sys
import time
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException


def options(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def connect(address):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(1200):
        try:
            return resolver.resolve(f"uno:{address}StarOffice.ComponentContext").ServiceManager
        except NoConnectException:
            time.sleep(0.05)
    raise TimeoutError("LibreOffice did not start.")


profile, folder, *workbooks = (Path(argument).resolve() for argument in sys.argv[1:])
address = f"pipe,name=tradecredit{os.getpid()};urp;"
office = subprocess.Popen(
    ["soffice", "--headless", f"-env:UserInstallation={profile.as_uri()}", f"--accept={address}"],
    stderr=subprocess.DEVNULL,
)
services = connect(address)
desktop = services.createInstance("com.sun.star.frame.Desktop")
try:
    libraries = services.createInstance("com.sun.star.script.ApplicationScriptLibraryContainer")
    libraries.loadLibrary("Standard")
    libraries.getByName("Standard").insertByName("Formulas", (profile / "formulas.bas").read_text())
    for path in workbooks:
        document = desktop.loadComponentFromURL(path.as_uri(), "_blank", 0, options(Hidden=True))
        for sheet in document.Sheets:
            swap = sheet.createReplaceDescriptor()
            swap.SearchString, swap.ReplaceString = "IFNA(", "IF_NA_TEXT("
            sheet.replaceAll(swap)
        document.calculateAll()
        saving = options(FilterName="Calc MS Excel 2007 XML")
        document.storeToURL((folder / path.name).as_uri(), saving)
        document.close(True)
finally:
    desktop.terminate()
    office.wait(60)
