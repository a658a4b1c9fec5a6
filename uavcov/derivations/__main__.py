"""Regenerate `uavcov/formulas.py`."""

from .codegen import TARGET, module_source

if __name__ == "__main__":
    TARGET.write_text(module_source(), encoding="utf-8", newline="\n")
    print(f"Wrote {TARGET}")
