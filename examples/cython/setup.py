from Cython.Build import cythonize
from setuptools import Extension, setup

import wold

rolling = Extension(
    "rolling",
    ["rolling.pyx"],
    include_dirs=[wold.get_include()],
    library_dirs=[wold.get_library_dir()],
)
setup(ext_modules=cythonize([rolling], language_level=3))
