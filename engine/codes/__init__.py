"""The building codes, one package an edition."""

from importlib import import_module

from engine.codes.interface import Code

PACKAGES = {
    "nsr-10": "nsr10",
    "ntc-cdmx-2004": "ntc_cdmx_2004",
    "ntc-cdmx-2023": "ntc_cdmx_2023",
}


def load_code(name: str) -> Code:
    """The code that the setting `code` names. Its package is imported on first use."""
    code: Code = import_module(f"{__name__}.{PACKAGES[name]}").CODE
    return code
