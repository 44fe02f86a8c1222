# How each of Debian's source packages is built for Windows. Read by libraries.sh, which sets $source, $work and $prefix.
# shellcheck shell=bash disable=SC2034,SC2154

packages=(fmtlib fftw3 libsoxr libogg libvorbis flac opus libsndfile portaudio19 hdf5 netcdf
    qt6-base qt6-serialport qcustomplot)
test_packages=(googletest rapidcheck)
optional_packages=(qt6-serialport rapidcheck)

# Debian removes what tabletevent needs. The other features are left out because ambilab does not use them.
recipe_qt6_base() {
    local feature without=()
    for feature in tabletevent sql dbus xml concurrent pkg_config vulkan direct2d tuiotouch gif movie \
        textodfwriter textmarkdownwriter systemtrayicon graphicsview graphicseffect mdiarea wizard colordialog \
        fontdialog fontcombobox lcdnumber dial columnview undoview splashscreen datawidgetmapper style_windowsvista \
        printdialog printpreviewwidget printpreviewdialog http ssl schannel dtls dnslookup networkdiskcache socks5 \
        networklistmanager topleveldomain; do
        without+=("-DFEATURE_$feature=OFF")
    done
    # These would use DirectWrite's fonts, which are built only with Direct2D.
    sed -i 's/^#if QT_CONFIG(directwrite3\?)$/& \&\& QT_CONFIG(direct2d)/' \
        "$source/src/printsupport/platform/windows/qprintengine_win.cpp" \
        "$source/src/plugins/platforms/windows/qwindowsintegration.cpp"
    # Qt replaces the level of optimisation with its own unless told not to.
    build_with_cmake "${qt_host[@]}" -DINPUT_opengl=no -DINPUT_openssl=no -DBUILD_WITH_PCH=ON \
        -DQT_USE_DEFAULT_CMAKE_OPTIMIZATION_FLAGS=ON -DQT_BUILD_EXAMPLES=OFF -DQT_BUILD_TESTS=OFF "${without[@]}"
}

recipe_qt6_serialport() {
    build_with_cmake "${qt_host[@]}" -DQT_BUILD_EXAMPLES=OFF -DQT_BUILD_TESTS=OFF
}

recipe_qcustomplot() {
    build_with_cmake "${qt_host[@]}" -DUSE_QT_VERSION=6
}

recipe_fmtlib() {
    build_with_cmake -DFMT_DOC=OFF -DFMT_TEST=OFF -DCMAKE_CXX_FLAGS_RELEASE="-O2 -DNDEBUG"
}

# FFTW's CMake files would compile everything for AVX, which not every processor has. Only the kernels that FFTW
# chooses at run time may use it. GCC cannot align the stack for AVX on Windows, hence the unaligned moves.
recipe_fftw3() {
    local single kernels='${fftw_dft_simd_avx_SOURCE} ${fftw_rdft_simd_avx_SOURCE}'
    sed -i "s/target_compile_options .*AVX_FLAG.*/set_property (SOURCE $kernels PROPERTY COMPILE_OPTIONS \
        -mavx -Wa,-muse-unaligned-vector-move)/" "$source/CMakeLists.txt"
    for single in OFF ON; do
        work=$work/$single build_with_cmake -DENABLE_FLOAT=$single -DENABLE_SSE2=ON -DENABLE_AVX=ON \
            -DBUILD_TESTS=OFF -DDISABLE_FORTRAN=ON -DCMAKE_C_FLAGS_RELEASE="-O2 -DNDEBUG -DWITH_OUR_MALLOC"
    done
}

# This too chooses AVX at run time.
recipe_libsoxr() {
    sed -i 's/^elseif (NOT WIN32)$/else ()/' "$source/src/CMakeLists.txt"
    build_with_cmake -DBUILD_TESTS=OFF -DWITH_OPENMP=OFF -DWITH_LSR_BINDINGS=OFF \
        -DCMAKE_C_FLAGS_RELEASE="-O2 -DNDEBUG -Wa,-muse-unaligned-vector-move"
}

# libsndfile reads FLAC only if it has all four of these codecs.
recipe_libogg() {
    build_with_cmake -DINSTALL_DOCS=OFF
}

recipe_libvorbis() {
    build_with_cmake
}

recipe_flac() {
    build_with_cmake -DBUILD_CXXLIBS=OFF -DBUILD_PROGRAMS=OFF -DBUILD_EXAMPLES=OFF -DBUILD_DOCS=OFF \
        -DINSTALL_MANPAGES=OFF -DWITH_STACK_PROTECTOR=OFF -DWITH_FORTIFY_SOURCE=OFF -DWITH_AVX=OFF
}

# The archive of 1.3.1 lacks a file that only chooses the type of build.
recipe_opus() {
    touch "$source/opus_buildtype.cmake"
    build_with_cmake -DOPUS_STACK_PROTECTOR=OFF
}

recipe_libsndfile() {
    build_with_cmake -DBUILD_SHARED_LIBS=ON -DBUILD_PROGRAMS=OFF -DBUILD_EXAMPLES=OFF -DENABLE_CPACK=OFF \
        -DENABLE_MPEG=OFF -DINSTALL_MANPAGES=OFF -DCMAKE_REQUIRE_FIND_PACKAGE_FLAC=ON \
        -DCMAKE_C_FLAGS_RELEASE="-O2 -DNDEBUG -DFLAC__NO_DLL"
}

# PortAudio 19.6 builds WASAPI only with Microsoft's compiler. MinGW's headers have since caught up.
# In exclusive mode it would fall back to 16 bits on a device that takes only 32 bits or packed 24, so it is given
# those to try, with paNonInterleaved as the mark of the packed ones.
recipe_portaudio19() {
    sed -i -e 's/IF(MSVS)/IF(WIN32)/' -e 's| src/hostapi/wasapi/mingw-include||' \
        -e 's/INSTALL(TARGETS portaudio DESTINATION lib)/INSTALL(TARGETS portaudio)/' "$source/CMakeLists.txt"
    sed -i -e 's/^#if defined(_MSC_VER) && (_MSC_VER >= 1400)/#if 1/' -e 's/<Avrt.h>/<avrt.h>/' \
        -e 's/<Audioclient.h>/<audioclient.h>/' -e 's/<functiondiscoverykeys.h>/<functiondiscoverykeys_devpkey.h>/' \
        -e 's/{ paFloat32, paInt24, paInt16 }/{ paFloat32, paInt24, paInt32, paInt24 | paNonInterleaved, paInt16 }/' \
        -e 's/= bitsPerSample) > 16)/= bitsPerSample) > 16 \&\& !(params->sampleFormat \& paNonInterleaved))/' \
        "$source/src/hostapi/wasapi/pa_win_wasapi.c"
    local wasapi=$source/src/hostapi/wasapi/pa_win_wasapi.c
    # An exclusive buffer must be whole packets of 128 bytes and whole frames, and packed 24 bits glitch unless the
    # frames are a multiple of 8. All of these steps are powers of two.
    sed -i '/^#define HDA_PACKET_SIZE/,/^#undef HDA_PACKET_SIZE/c\
    UINT32 step = max(8, 128 / (nBlockAlign \& -nBlockAlign));\
    return max(step, pAlignFunc(nFrames, step));' "$wasapi"
    # An endpoint that fails is listed with no channels, and no longer hides all the others.
    sed -i '/WASAPI: device idx/,/deviceInfos\[i\] = deviceInfo;/{
        s/result, error)/result, listed)/; s/goto error;/goto listed;/
        s/^\s*(\*hostApi)->deviceInfos\[i\] = deviceInfo;/listed: result = paNoError; if (!deviceInfo->name) deviceInfo->name = ""; \n&/
    }' "$wasapi"
    # A channel mask of 0, which names no loudspeakers, is kept when it is asked for.
    sed -i 's/if (channelMask != 0)/if (streamInfo != NULL \&\& (streamInfo->flags \& paWinWasapiUseChannelMask))/' "$wasapi"
    # WDM-KS rounds positions to frames with a mask, which is wrong for 6 or 10 channels.
    sed -i 's/pos &= ~(\(p[A-Za-z]*->bytesPerFrame\) - 1);/pos -= pos % \1;/' "$source/src/hostapi/wdmks/pa_win_wdmks.c"
    build_with_cmake -DPA_USE_WASAPI=ON -DPA_USE_WDMKS=ON -DPA_USE_WMME=OFF -DPA_USE_DS=OFF
    cp "$source/include/pa_win_waveformat.h" "$prefix/include"
}

# HDF5 runs programs of its own while it is built. It expects sys/wait.h wherever there is unistd.h.
recipe_hdf5() {
    sed -i '\|<sys/wait.h>|d' "$source/src/H5private.h"
    build_with_cmake -DCMAKE_CROSSCOMPILING_EMULATOR=wine -DBUILD_SHARED_LIBS=OFF -DHDF5_BUILD_TOOLS=OFF \
        -DHDF5_BUILD_UTILS=OFF -DHDF5_BUILD_EXAMPLES=OFF -DHDF5_BUILD_CPP_LIB=OFF -DHDF5_NO_PACKAGES=ON \
        -DHDF5_DISABLE_COMPILER_WARNINGS=ON -DHDF5_ENABLE_Z_LIB_SUPPORT=ON
}

recipe_netcdf() {
    local feature without=()
    for feature in DAP NCZARR BYTERANGE PLUGINS LIBXML2 TESTS EXAMPLES FILTER_TESTING V2_API MMAP; do
        without+=("-DENABLE_$feature=OFF")
    done
    build_with_cmake -DCMAKE_CROSSCOMPILING_EMULATOR=wine -DBUILD_UTILITIES=OFF "${without[@]}" \
        -DHDF5_INCLUDE_DIR="$prefix/include" -DHDF5_C_LIBRARY="$prefix/lib/libhdf5.a" \
        -DHDF5_HL_LIBRARY="$prefix/lib/libhdf5_hl.a" -DCMAKE_C_STANDARD_LIBRARIES="$prefix/lib/libhdf5.a -lz -lws2_32"
}

recipe_googletest() {
    build_with_cmake
}

recipe_rapidcheck() {
    build_with_cmake -DRC_ENABLE_GTEST=ON
}
