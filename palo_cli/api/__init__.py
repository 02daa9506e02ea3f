"""The public functions and types, which `palo_cli` lists and hands out."""
