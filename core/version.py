"""The release number. Packaging reads it from here."""

VERSION = "0.2.0"
