import os

# Compiling uxarray's kernels takes far longer than running them on these meshes.
os.environ.setdefault("NUMBA_DISABLE_JIT", "1")
