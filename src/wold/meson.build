py.extension_module(
  '_core',
  '_core.pyx',
  dependencies: core,
  cython_args: ['-X', 'boundscheck=False,wraparound=False,initializedcheck=False'],
  c_args: cc.get_supported_arguments('-Wno-unused-parameter'),
  install: true,
  subdir: 'wold',
)

install_subdir(
  '.',
  install_dir: py.get_install_dir() / 'wold',
  strip_directory: true,
  exclude_files: ['meson.build', '_core.pyx', '_csrc.pxd'],
  exclude_directories: ['_binding'],
  install_tag: 'python-runtime',
)
