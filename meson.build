project(
  'wold',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.3',
  default_options: ['c_std=c11', 'warning_level=2', 'optimization=2', 'debug=false'],
)

if get_option('python')
  add_languages('cython', native: false)
  py = import('python').find_installation(pure: false)
  library_dir = py.get_install_dir() / 'wold' / 'lib'
  include_dir = py.get_install_dir() / 'wold' / 'include'
  subdir('csrc')
  subdir('src/wold')
else
  library_dir = get_option('libdir')
  include_dir = get_option('includedir')
  subdir('csrc')
  import('pkgconfig').generate(
    core_library,
    description: 'Exact, fast estimation for stationary time series',
  )
endif
