"""Released names for what an output's record now answers itself."""

from pixelbridge.config.output_kinds import WS281X_PINS as WS281X_PINS
from pixelbridge.config.output_kinds import OutputConfig


def spi_bus(output: OutputConfig) -> int | None:
    return output.spi_bus


def uses_spi(output: OutputConfig) -> bool:
    return output.uses_spi


def claims(output: OutputConfig) -> list[str]:
    return output.claims
