"""Constants that are compared with `is`, which must then hold in a worker too."""

import sys
from typing import Any


class Singleton:
    """An instance that has a name in the module of its class is pickled as that name."""

    def __reduce_ex__(self, protocol: Any) -> Any:
        for name, value in vars(sys.modules[self.__module__]).items():
            if value is self:
                return name
        return super().__reduce_ex__(protocol)
