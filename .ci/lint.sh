# The formatters and linters, which .ci/run applies to all files and tests/quick to those that have changed.
# shellcheck shell=bash

# lint_files FILE...: all but clang-tidy, which needs a build.
lint_files() {
  local file sources=() pythons=() scripts=()
  for file in "$@"; do
    case $file in
      *.cpp | *.hpp) sources+=("$file") ;;
      *.py | *.pyi) pythons+=("$file") ;;
      *.sh | *.bash | *.sbatch) scripts+=("$file") ;;
      *) if [[ -x $file && $(head -n 1 "$file") == *bash ]]; then scripts+=("$file"); fi ;;
    esac
  done
  ((${#sources[@]} == 0)) || clang-format --dry-run --Werror "${sources[@]}"
  ((${#scripts[@]} == 0)) || shellcheck --external-sources "${scripts[@]}"
  ((${#pythons[@]} == 0)) || /usr/bin/python3 -m flake8 --per-file-ignores='*.pyi:E704,E301,E302,E305' "${pythons[@]}"
  [[ " ${pythons[*]}" != *" python/"* ]] ||
    /usr/bin/python3 -m mypy --strict --cache-dir build/mypy python/cbsearch python/examples python/command.py tests/package/typed_user.py
}

# units_of BUILD: what it compiles, but for the embedded files.
units_of() {
  sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' "$1/compile_commands.json" | grep -vE '/build[a-z-]*/results/[a-z_]+\.cpp|cmake_pch|cbsearch_precompiled'
}

# tidy BUILD, with units on standard input. The header filter reports on each file of a unit. A kernel is read once for
# each instruction set, so on x86 only the widest and the scalar one are left. Templates are read only where they are used.
tidy() {
  mkdir -p "$1/tidy"
  # Clang cannot read GCC's precompiled header, nor all of its flags.
  sed -E 's/ -include [^ ]*cmake_pch.hxx//; s/ -fvect-cost-model=[a-z]+//; s/ -DHWY_DISABLED_TARGETS=HWY_SSSE3//' \
    "$1/compile_commands.json" >"$1/tidy/compile_commands.json"
  xargs -r -P "$(nproc)" -n 1 clang-tidy -p "$1/tidy" --quiet --config-file=.clang-tidy \
    --extra-arg=-Wno-unknown-warning-option --extra-arg=-Wno-error --extra-arg=-fdelayed-template-parsing \
    '--extra-arg=-DHWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX2|HWY_AVX3_DL)' 2>&1 | { grep -v 'warnings\? generated' || true; }
}
