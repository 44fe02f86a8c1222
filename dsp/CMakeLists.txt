find_package(Eigen3 REQUIRED NO_MODULE)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3 fftw3f)

pkg_check_modules(SOXR REQUIRED IMPORTED_TARGET soxr)

ambilab_layer(dsp "core signal filter room listening loudspeakers" "spatial calibration absorption")
target_link_libraries(ambilab_dsp PUBLIC fmt::fmt PRIVATE Eigen3::Eigen PkgConfig::FFTW PkgConfig::SOXR Threads::Threads)
target_compile_options(ambilab_dsp PRIVATE $<$<CONFIG:Release>:-O3>)
# Complex products are otherwise checked for NaN one by one, which keeps their loops from being vectorised.
target_compile_options(ambilab_dsp PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-fcx-fortran-rules>)
if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # GCC cannot align the stack for AVX on Windows.
    target_compile_options(ambilab_dsp PRIVATE -Wa,-muse-unaligned-vector-move)
endif()
