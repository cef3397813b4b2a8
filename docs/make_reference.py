#!/usr/bin/python3
"""Write reference.md from the program's tool table."""
import json
import os
import subprocess
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
Entry = dict[str, Any]

INTRODUCTION = """\
# Reference

<!-- Written by make_reference.py from the tool table. Edit the tool's file, and run that script. -->

```
overlace TOOL [options] INPUT... OUTPUT
overlace --help | TOOL --help | --version | --json-usage
```

[The command line](command_line.md) explains the summary, the report and the exit status.
"""


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |\n" for line in lines)


def option_words(option: Entry) -> str:
    return "`" + f"{option['name']} {option['value_name']}".strip() + "`"


def option_table(options: list[Entry]) -> str:
    def meaning(option: Entry) -> str:
        default = f" (default: {option['default']})" if "default" in option else ""
        return str(option["help"]) + default + " (required)" * bool(option["required"])

    return table(["Option", "Meaning"], [[option_words(option), meaning(option)] for option in options])


def tool_section(tool: Entry, shared: list[Entry]) -> list[str]:
    aliases = "".join(f" Also called `{alias}`." for alias in tool["aliases"])
    inputs = [[f"`{each['name']}`", each["help"], ", ".join(each["kinds"])] for each in tool["inputs"]]
    blocks = [
        f"### {tool['name']}\n",
        f"{tool['help']}{aliases}\n",
        f"```\noverlace {tool['name']} [options] {tool['synopsis']}\n{tool['example']}\n```\n",
        table(["Input", "Meaning", "Geometry"], inputs),
    ]
    if own := [option for option in tool["options"] if option not in shared]:
        blocks.append(option_table(own))
    if names := [f"`{option['name']}`" for option in tool["options"] if option in shared]:
        blocks.append(f"Takes the [shared options](#shared-options) {', '.join(names)}.\n")
    return blocks


def reference(program: Path) -> str:
    usage = json.loads(subprocess.check_output([program, "--json-usage"]))
    tools = usage["tools"]
    richest = max((tool["options"] for tool in tools), key=len)
    shared = [option for option in richest if sum(option in tool["options"] for tool in tools) > 3]
    index = [[f"[{tool['name']}](#{tool['name']})", tool["summary"]] for tool in tools]
    blocks = [INTRODUCTION, table(["Tool", "Result"], index)]
    blocks += ["## Options of every tool\n", option_table(usage["common_options"])]
    blocks += ["## Shared options\n", option_table(shared)]
    for tool in tools:
        if (heading := f"## {tool['group']}\n") not in blocks:
            blocks.append(heading)
        blocks += tool_section(tool, shared)
    return "\n".join(blocks)


if __name__ == "__main__":
    built = Path(os.environ.get("OVERLACE_PROGRAM", HERE.parent / "build/release/bin/overlace"))
    (HERE / "reference.md").write_text(reference(built))
