project(
  'wold',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.3',
  default_options: ['c_std=c11', 'warning_level=2', 'optimization=2', 'debug=false'],
)

subdir('csrc')

if get_option('python')
  add_languages('cython', native: false)
  subdir('src/wold')
endif
