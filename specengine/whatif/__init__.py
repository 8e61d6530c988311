"""The four what-if studies. They return data, which `output.printers` prints."""
