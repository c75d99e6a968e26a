import gc
from typing import get_args, get_type_hints

from pardom.core.runtime.compiled import Kernel, _globals_used_by
from pardom.verify.hunt.search import sieve_kernels

HOLD_NO_ARRAY = {int, float, bool, slice, type(None)}


def test_a_borrowing_kernel_is_never_handed_a_new_array():
    """It would never free it."""
    borrowers = [each for each in gc.get_objects() if type(each) is Kernel and each._borrows]
    assert sieve_kernels.class_of in borrowers
    for borrower in borrowers:
        for used in _globals_used_by(borrower.py_func):
            if type(used) is Kernel:
                result = get_type_hints(used.py_func)["return"]
                assert set(get_args(result) or [result]) <= HOLD_NO_ARRAY, used
