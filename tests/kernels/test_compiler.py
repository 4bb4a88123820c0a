import numba

from stabenc.kernels import compiler


def test_our_listener_leaves_a_users_jitclass_alone():
    @numba.experimental.jitclass([("value", numba.int64)])
    class Box:
        def __init__(self, value):
            self.value = value

    assert compiler.listen and Box(3).value == 3
