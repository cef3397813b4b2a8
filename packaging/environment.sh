# Sourced by the scripts that build for another platform, in the project's top folder.
cache=$(realpath -m "${OVERLACE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/overlace/packages}")
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
# A Wine of our own, which reads file names as UTF-8 and does not offer to download Mono or Gecko.
export WINEPREFIX=$cache/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' LC_ALL=C.UTF-8

# Keeps Wine's services running between programs, which would otherwise each wait for them to start.
start_wine() {
  mkdir -p "$WINEPREFIX"
  wineserver -p60 </dev/null &>/dev/null || true  # it fails if it is running already
  wine wineboot </dev/null &>/dev/null
}

debian_mirror() {
  echo "${OVERLACE_DEBIAN_MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)}"
}

# configure PLATFORM FOLDER [OPTION...]: against the libraries that build-libraries made for that platform.
configure() {
  local prefix=$cache/$1/prefix toolchain=$PWD/packaging/$1.cmake folder=$2 headers
  shift 2
  # These are only headers, so the system's serve every platform. All of /usr/include would hide a platform's own.
  mkdir -p "$prefix/include"
  for headers in boost catch2 flatbuffers; do ln -sfn "/usr/include/$headers" "$prefix/include/$headers"; done
  if [[ -d /usr/lib/cmake/Catch2 ]]; then
    mkdir -p "$prefix/lib/cmake"
    cp -r /usr/lib/cmake/Catch2 "$prefix/lib/cmake"
    find /usr/lib -maxdepth 1 -name "libCatch2*" -exec ln -sf {} "$prefix/lib" \;
  fi
  cmake --preset release -B "$folder" --toolchain "$toolchain" -DCMAKE_PREFIX_PATH="$prefix" \
    -DCMAKE_FIND_ROOT_PATH="$prefix" -DBoost_NO_BOOST_CMAKE=ON -DBoost_INCLUDE_DIR="$prefix/include" "$@" >/dev/null
}
