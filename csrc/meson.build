cc = meson.get_compiler('c')
if not cc.compiles('typedef double v __attribute__((vector_size(16)));', name: 'vector types')
  error('wold needs a C compiler with GCC\'s vector types: GCC, Clang or clang-cl')
endif

math = cc.find_library('m', required: false)
core_includes = include_directories('.', 'include')
# No -ffast-math: it breaks NaN checks and can change the host's floating-point mode.
core_args = cc.get_supported_arguments('-fno-math-errno', '-Wno-missing-field-initializers')

levels = {'baseline': []}
has_avx = host_machine.cpu_family() == 'x86_64'
# GCC for Windows does not align stack slots for AVX (its bug 54412), so no move may assume it.
if has_avx and host_machine.system() in ['windows', 'cygwin'] and cc.get_id() == 'gcc'
  unaligned_moves = cc.get_supported_arguments('-Wa,-muse-unaligned-vector-move')
  has_avx = unaligned_moves.length() > 0
  core_args += unaligned_moves
endif
if has_avx
  levels += {'avx2': ['-mavx2', '-mfma'], 'avx512': ['-mavx512f', '-mavx512dq', '-mfma']}
  core_args += '-DWOLD_HAVE_X86_KERNELS'
endif

# Loops over a constant order must unroll completely; GCC's default budget stops short of that.
kernel_args = ['-ffp-contract=fast']
if cc.get_id() == 'gcc'
  kernel_args += ['-fpeel-loops', '--param=max-completely-peeled-insns=2000']
endif

# Once unrolled, these kernels gain nothing from the rest of GCC's -O2, which doubles their time to
# compile. -fexpensive-optimizations is what fuses multiply-adds.
unrolled_args = []
if cc.get_id() == 'gcc' and get_option('optimization') == '2'
  unrolled_args = [
    '-O1',
    '-falign-functions',
    '-falign-loops',
    '-fcaller-saves',
    '-fcse-follow-jumps',
    '-fexpensive-optimizations',
    '-finline-small-functions',
    '-fipa-ra',
    '-foptimize-sibling-calls',
    '-fpeephole2',
    '-fstrict-aliasing',
  ]
endif
unrolled_kernels = files(
  'kernels/plain/innovations.c',
  'kernels/plain/steady.c',
  'kernels/seasonal/angles.c',
  'kernels/seasonal/score.c',
  'kernels/seasonal/solve.c',
  'kernels/seasonal/summary.c',
  'kernels/series/lag_products.c',
)
other_kernels = files(
  'kernels/fourier/chirp.c',
  'kernels/fourier/fft.c',
  'kernels/fourier/real_fft.c',
  'kernels/kalman/several.c',
  'kernels/kalman/single.c',
  'kernels/plain/angles.c',
  'kernels/plain/whittle.c',
  'kernels/regression/cholesky.c',
  'kernels/regression/products.c',
  'kernels/series/bands.c',
  'kernels/series/burg.c',
  'kernels/series/elementwise.c',
  'kernels/series/levinson.c',
  'kernels/table.c',
)

kernel_libraries = []
foreach group, sources : {'unrolled': unrolled_kernels, 'other': other_kernels}
  group_args = group == 'unrolled' ? unrolled_args : []
  foreach level, level_args : levels
    kernel_libraries += static_library(
      '_'.join('wold', group, level),
      sources,
      c_args: core_args + kernel_args + group_args + level_args + ['-DWOLD_LEVEL=' + level],
      include_directories: core_includes,
      gnu_symbol_visibility: 'hidden',
      pic: true,
    )
  endforeach
endforeach

core_library = static_library(
  'wold',
  files(
    'api/arima.c',
    'api/batch.c',
    'api/call.c',
    'api/fit.c',
    'api/library.c',
    'api/model.c',
    'api/second_order.c',
    'arma/apply.c',
    'arma/expand.c',
    'arma/fit.c',
    'arma/forecast.c',
    'arma/gap_state.c',
    'arma/information.c',
    'arma/likelihood/columns.c',
    'arma/likelihood/indicators.c',
    'arma/likelihood/kalman.c',
    'arma/likelihood/paths.c',
    'arma/likelihood/plain.c',
    'arma/likelihood/precision.c',
    'arma/likelihood/problem.c',
    'arma/likelihood/products.c',
    'arma/likelihood/regression.c',
    'arma/likelihood/seasonal.c',
    'arma/likelihood/smoothing.c',
    'arma/likelihood/whittle.c',
    'arma/loglik.c',
    'arma/long_state.c',
    'arma/model.c',
    'arma/polynomial.c',
    'arma/process.c',
    'arma/sample_paths.c',
    'arma/search/coordinates.c',
    'arma/search/guided.c',
    'arma/search/hannan_rissanen.c',
    'arma/search/local_search.c',
    'arma/search/optimiser.c',
    'arma/search/residual_spectrum.c',
    'arma/search/scout.c',
    'arma/search/screening.c',
    'arma/search/search.c',
    'arma/search/starts.c',
    'arma/search/thorough.c',
    'arma/selection/differences.c',
    'arma/selection/outliers.c',
    'arma/selection/regressors.c',
    'arma/selection/select.c',
    'arma/selection/stepwise.c',
    'arma/selection/zeros.c',
    'arma/standard_errors.c',
    'arma/state.c',
    'base/algebra.c',
    'base/arena.c',
    'base/bfgs.c',
    'base/dispatch.c',
    'base/fft_plan.c',
    'base/fingerprint.c',
    'base/fourier.c',
    'base/matrix.c',
    'base/series.c',
    'fixed_ma/calibration.c',
    'fixed_ma/likelihood.c',
    'fixed_ma/summary.c',
    'inference/diagnostics.c',
    'inference/lag_regression.c',
    'inference/portmanteau.c',
    'inference/unit_root.c',
    'multiple/varma.c',
    'multiple/varma_likelihood.c',
    'spectral/choose_filter.c',
    'spectral/covariances.c',
    'spectral/jump.c',
    'spectral/lagged.c',
    'spectral/log_periodogram.c',
    'spectral/periodogram.c',
    'spectral/periods.c',
    'spectral/prewhiten.c',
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
