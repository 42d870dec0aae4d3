# SPDX-License-Identifier: MIT
"""The toolbox's NL-PUM entry, and its one setting."""

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsProcessingProvider

from .algorithm import GridAlgorithm
from .command import PROGRAM_SETTING


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "nlpum"

    def name(self) -> str:
        return "NL-PUM"

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        ProcessingConfig.addSetting(
            Setting(self.name(), PROGRAM_SETTING, "Path of nlpum_grid", "nlpum_grid"))
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(PROGRAM_SETTING)

    def loadAlgorithms(self) -> None:
        self.addAlgorithm(GridAlgorithm())
