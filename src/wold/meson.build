py.extension_module(
  'core',
  '_binding/core.pyx',
  dependencies: core,
  cython_args: ['-X', 'boundscheck=False,wraparound=False,initializedcheck=False'],
  c_args: cc.get_supported_arguments('-Wno-unused-parameter'),
  install: true,
  subdir: 'wold/_binding',
)

install_subdir(
  '.',
  install_dir: py.get_install_dir() / 'wold',
  strip_directory: true,
  exclude_files: ['meson.build'],
  exclude_directories: ['_binding'],
  install_tag: 'python-runtime',
)
py.install_sources('_binding/__init__.py', '_binding/core.pyi', subdir: 'wold/_binding')
