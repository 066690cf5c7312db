"""Answers single-cell formula calls, a line of JSON each, for LibreOffice."""

import json
import sys

from xl_tradecredit.excel.functions import FUNCTIONS

for line in sys.stdin:
    name, arguments = json.loads(line)
    print(json.dumps(FUNCTIONS[name](*arguments)[0][0]), flush=True)
