# The same Fortran is built portable, for AVX2 and for AVX-512. fdlab._engine.fortran picks at run time.

fortran = meson.get_compiler('fortran')

list_sources = 'import glob, sys; print(*sorted(glob.glob("**/*.f90", root_dir=sys.argv[1], recursive=True)))'
modules = []
bindings = []
foreach name : run_command(py, '-c', list_sources, meson.current_source_dir(), check: true).stdout().split()
  if name.startswith('bindings')
    bindings += files(name)
  elif not name.endswith('fdlab.f90')  # which is for Fortran programs
    modules += files(name)
  endif
endforeach

# The sources are standard Fortran 2008, so another compiler needs no flags.
flags = []
if fortran.get_id() == 'gcc'
  # Under -std=f2008, later versions finalize structure constructors, which a corrigendum withdrew.
  is_recent = fortran.version().version_compare('>=13')
  flags += [is_recent ? '-std=f2018' : '-std=f2008', '-Wall', '-Wextra']
  if is_recent  # they warn of their own copies of the bounds of arrays that are not allocated
    flags += '-Wno-uninitialized'
  endif
  # -frecursive keeps locals off static storage, so that Python threads can share the kernels.
  # -fno-trapping-math lets loops with `merge` vectorise. Unlike -ffast-math, it changes no value.
  flags += ['-frecursive', '-fno-trapping-math']
  # Boundary rules are small functions, called for one node at a time.
  flags += fortran.get_supported_arguments(
    '--param=max-inline-insns-auto=200',
    '-fno-semantic-interposition',
    '-funroll-loops',
    '-fno-tree-loop-distribute-patterns',  # on rows in the cache, a loop copies faster than memmove
  )
  if get_option('checks')
    flags += ['-fcheck=all', '-g', '-O1', '-Werror', '-Wno-maybe-uninitialized']
  endif
elif get_option('checks')
  error('The option "checks" needs gfortran')
endif

variants = {'_portable': []}
avx2 = ['-mavx2', '-mfma']
if host_machine.system() == 'windows'
  avx2 += '-Wa,-muse-unaligned-vector-move'  # GCC cannot align the stack for wide vectors there
endif
avx512 = avx2 + ['-mavx512f', '-mavx512vl', '-mavx512dq', '-mavx512bw']
# Tuned for no processor, GCC loads a stencil's nodes again for each term that has them.
avx512 += ['-mtune=skylake-avx512', '-mprefer-vector-width=512']
if get_option('avx').require(
  host_machine.cpu_family() == 'x86_64' and fortran.has_multi_arguments(avx512),
).allowed()
  variants += {'_avx2': avx2, '_avx512': avx512}
endif

if fortran.get_id() == 'llvm-flang' and get_option('openmp').enabled()
  # Meson's tests give flang a flag that it refuses, so they never find OpenMP.
  openmp = declare_dependency(compile_args: '-fopenmp', link_args: '-fopenmp')
else
  openmp = dependency('openmp', language: 'fortran', required: get_option('openmp'))
endif

# NumPy's folders go in as flags: include_directories() refuses a .venv inside the project.
# A cross file names the headers of the other machine's NumPy.
numpy_include = meson.get_external_property('numpy-include-dir',
  run_command(py, '-c', 'import numpy; print(numpy.get_include())', check: true).stdout().strip())
f2py_include = run_command(py, '-c', 'import numpy.f2py; print(numpy.f2py.get_include())',
  check: true).stdout().strip()
f2py_runtime = import('fs').copyfile(f2py_include / 'fortranobject.c')

foreach name, vector_flags : variants
  wrapper = custom_target(name + 'module.c',
    input: bindings,
    output: name + 'module.c',
    depend_files: 'bindings/f2cmap',
    command: [py, '-m', 'numpy.f2py', '@INPUT@', '-m', name, '--lower', '--quiet',
      '--f2cmap', files('bindings/f2cmap'), '--build-dir', '@OUTDIR@'],
  )
  py.extension_module(name, modules, bindings, wrapper, f2py_runtime,
    c_args: ['-I' + numpy_include, '-I' + f2py_include],
    fortran_args: flags + vector_flags,
    dependencies: openmp,
    link_language: 'fortran',
    subdir: 'fdlab',
    install: true,
  )
endforeach

# `fdlab check` compiles students' files against our Global module.
py.install_sources('global.f90', subdir: 'fdlab/check')
