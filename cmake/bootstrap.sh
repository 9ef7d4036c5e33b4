# What ./run, tests/run and .ci/run share: the Debian packages, and the build in build/.
# shellcheck shell=bash disable=SC2034

library_packages=(g++ cmake ninja-build libboost-dev libcli11-dev libfftw3-dev libfmt-dev libhwy-dev
                  libtomlplusplus-dev nlohmann-json3-dev zlib1g-dev)
build_packages=("${library_packages[@]}" libopenmpi-dev openmpi-bin)
# Beside Catch2, the tools that exports and the report are tried in.
test_packages=(catch2 chromium chromium-driver gcc pybind11-dev python3-dev python3-matplotlib python3-pandas
               python3-scipy python3-selenium r-base-core zip)
lint_packages=(clang-format clang-tidy flake8 git libomp-dev mypy shellcheck)

# Where it cannot install them it goes on, since they may be there by other means, as on a cluster.
need_packages() {
  local installed package missing=()
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    [[ $'\n'$installed$'\n' == *$'\n'"installed $package"$'\n'* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)) || ! command -v apt-get >/dev/null; then
    echo "These Debian packages, or their like, are needed. Unless they are there by other means, run:"
    echo "  sudo apt-get install ${missing[*]}"
    return 0
  fi
  echo "Installing with apt-get: ${missing[*]}"
  apt-get -qq update || true # one stale mirror need not stop the installation
  DEBIAN_FRONTEND=noninteractive apt-get -qq -y -o DPkg::Lock::Timeout=300 --no-install-recommends install "${missing[@]}" >/dev/null
}

# build_targets ROOT "TARGET..." [NAME=VALUE]: the last is a boolean CMake option that the build must have.
build_targets() {
  local build=$1/build option=${3:-} configure=(cmake -S "$1" -B "$1/build") targets
  read -ra targets <<<"$2"
  mkdir -p "$build"
  (
    # Several ranks or jobs may start at once.
    if command -v flock >/dev/null; then flock 9 || true; fi
    if [[ ! -f $build/build.ninja && ! -f $build/Makefile ]]; then
      rm -f "$build/CMakeCache.txt" # left by an attempt that failed
      if command -v ninja >/dev/null; then configure+=(-G Ninja); fi
      echo "Building cbsearch; the first time takes a few minutes."
      "${configure[@]}" ${option:+"-D$option"} --log-level=WARNING || exit
    elif [[ -n $option ]] && ! grep -qx "${option/=/:BOOL=}" "$build/CMakeCache.txt"; then
      "${configure[@]}" "-D$option" --log-level=WARNING || exit
    fi
    cmake --build "$build" --parallel "$(nproc)" --target "${targets[@]}" |
      { grep --line-buffered -vE 'no work to do|Re-checking globbed|Built target' || true; }
  ) 9>"$build/lock"
}
