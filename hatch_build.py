"""Leaves out the dependencies that have no wheel for the Python that is installing the package.

An environment marker cannot do that: it names the processor, so a 32-bit Python on a 64-bit
Windows passes for a 64-bit one, and an x64 Python on ARM for an ARM one.
"""

import sysconfig

from hatchling.metadata.plugin.interface import MetadataHookInterface

NO_WHEEL = {"win32": ("formualizer", "isal", "scipy"), "win-arm64": ("formualizer", "isal")}


class WithWheelsOnly(MetadataHookInterface):
    def update(self, metadata: dict) -> None:
        missing = NO_WHEEL.get(sysconfig.get_platform(), ())
        needed = metadata["dependencies"]
        metadata["dependencies"] = [each for each in needed if not each.startswith(missing)]
