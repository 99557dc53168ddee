cc = meson.get_compiler('c')
if not cc.compiles('typedef double v __attribute__((vector_size(16)));', name: 'vector types')
  error('wold needs a C compiler with GCC\'s vector types: GCC, Clang or clang-cl')
endif

math = cc.find_library('m', required: false)
core_includes = include_directories('.', 'include')
# No -ffast-math: it breaks NaN checks and can change the host's floating-point mode.
core_args = cc.get_supported_arguments('-fno-math-errno', '-Wno-missing-field-initializers')

levels = {'baseline': []}
if host_machine.cpu_family() == 'x86_64'
  levels += {'avx2': ['-mavx2', '-mfma'], 'avx512': ['-mavx512f', '-mavx512dq', '-mfma']}
  core_args += '-DWOLD_HAVE_X86_KERNELS'
endif

# Loops over a constant order must unroll completely; GCC's default budget stops short of that.
kernel_args = ['-ffp-contract=fast']
if cc.get_id() == 'gcc'
  kernel_args += ['-fpeel-loops', '--param=max-completely-peeled-insns=2000']
endif

kernel_libraries = []
foreach level, level_args : levels
  kernel_libraries += static_library(
    'wold_' + level,
    files(
      'kernels/angles.c',
      'kernels/burg.c',
      'kernels/elementwise.c',
      'kernels/fft.c',
      'kernels/filter.c',
      'kernels/innovations.c',
      'kernels/lag_products.c',
      'kernels/levinson.c',
      'kernels/real_fft.c',
      'kernels/summary.c',
      'kernels/table.c',
      'kernels/whiten.c',
      'kernels/whittle.c',
      'kernels/wide.c',
    ),
    c_args: core_args + kernel_args + level_args + ['-DWOLD_LEVEL=' + level],
    gnu_symbol_visibility: 'hidden',
    pic: true,
  )
endforeach

core_library = static_library(
  'wold',
  files(
    'api/arima.c',
    'api/call.c',
    'api/library.c',
    'api/second_order.c',
    'arma/apply.c',
    'arma/climb.c',
    'arma/coordinates.c',
    'arma/differences.c',
    'arma/features.c',
    'arma/fit.c',
    'arma/forecast.c',
    'arma/hannan_rissanen.c',
    'arma/likelihood.c',
    'arma/misfit.c',
    'arma/optimiser.c',
    'arma/polynomial.c',
    'arma/problem.c',
    'arma/process.c',
    'arma/search.c',
    'arma/select.c',
    'arma/shape.c',
    'arma/whittle.c',
    'arma/wide.c',
    'base/algebra.c',
    'base/arena.c',
    'base/dispatch.c',
    'base/fft_plan.c',
    'base/fourier.c',
    'base/series.c',
    'spectral/covariances.c',
    'spectral/lagged.c',
    'spectral/log_periodogram.c',
    'spectral/periodogram.c',
    'spectral/yule_walker.c',
  ),
  c_args: core_args + ['-ffp-contract=off'],
  include_directories: core_includes,
  dependencies: math,
  link_whole: kernel_libraries,
  gnu_symbol_visibility: 'hidden',
  pic: true,
  install: true,
  install_dir: library_dir,
)
install_data('include/wold.h', install_dir: include_dir, install_tag: 'devel')

core = declare_dependency(
  link_with: core_library,
  include_directories: core_includes,
  dependencies: math,
)
