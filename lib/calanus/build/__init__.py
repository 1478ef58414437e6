"""The machinery behind ``calanus book`` and ``calanus rerun``. The commands are its public face."""
