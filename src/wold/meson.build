# The binding only hands arrays to the library, so a quick build of it costs no speed.
directives = [
  'auto_pickle=False',
  'binding=False',
  'boundscheck=False',
  'initializedcheck=False',
  'wraparound=False',
]
binding_args = cc.get_supported_arguments('-Wno-unused-parameter')
if get_option('optimization') == '2'
  binding_args += cc.get_supported_arguments('-O1')
endif

py.extension_module(
  'core',
  '_binding/core.pyx',
  dependencies: core,
  cython_args: ['-X', ','.join(directives)],
  c_args: binding_args,
  limited_api: '3.11',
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
