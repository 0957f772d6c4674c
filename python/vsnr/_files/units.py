"""The units of length and time, as the formats spell them."""

MICRONS = {
    "pm": 1e-6, "å": 1e-4, "angstrom": 1e-4, "nm": 1e-3, "nanometer": 1e-3, "um": 1, "µm": 1, "μm": 1, "micron": 1,
    "microns": 1, "micrometer": 1, "mm": 1e3, "millimeter": 1e3, "cm": 1e4, "inch": 25400, "m": 1e6, "meter": 1e6,
    "centimeter": 1e4, "picometer": 1e-6,
}
SECONDS = {
    "ns": 1e-9, "nanosecond": 1e-9, "us": 1e-6, "µs": 1e-6, "microsecond": 1e-6, "ms": 1e-3, "msec": 1e-3,
    "millisecond": 1e-3, "s": 1, "sec": 1, "second": 1, "seconds": 1, "min": 60, "minute": 60, "h": 3600, "hr": 3600,
    "hour": 3600, "d": 86400, "day": 86400,
}
