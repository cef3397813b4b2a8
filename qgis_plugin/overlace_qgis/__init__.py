"""Overlace for QGIS: a Processing provider that runs the overlace program."""
from typing import Any


def classFactory(iface: Any) -> object:
    from .plugin import Plugin

    return Plugin(iface)
