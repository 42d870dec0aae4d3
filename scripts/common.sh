# shellcheck shell=bash
# SPDX-License-Identifier: MIT
# Shared by the scripts that build nlpum. Source it from the top of the checkout.

# Installs the packages that every build needs, and those named, where they are missing.
install_packages() {
  local wanted=(g++ cmake ninja-build libgdal-dev libeigen3-dev libhwy-dev libfast-float-dev
    libbz2-dev libexpat1-dev liblzma-dev "$@")
  if ! command -v apt-get >/dev/null; then
    echo "No apt-get here; assuming the equivalents of: ${wanted[*]}" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "${wanted[@]}"; do
    if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# configure FOLDER [CMAKE_OPTION]...
configure() {
  local folder=$1 generator=()
  shift
  # A folder that was configured by hand keeps its generator.
  [[ -f $folder/CMakeCache.txt ]] || generator=(-G Ninja)
  if command -v ccache >/dev/null; then
    set -- -DCMAKE_CXX_COMPILER_LAUNCHER=ccache "$@"
  fi
  cmake -S . -B "$folder" "${generator[@]}" "$@"
}
