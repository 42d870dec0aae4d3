# shellcheck shell=bash
# SPDX-License-Identifier: MIT
# Shared by the scripts that build nlpum. Source it from the top of the checkout.

# Installs the packages that every build needs, and those named, where they are missing.
install_packages() {
  local wanted=(g++ cmake ninja-build libgdal-dev libeigen3-dev libhwy-dev libfast-float-dev
    libbz2-dev libexpat1-dev liblzma-dev "$@")
  # An environment made from environment.yml has them all.
  [[ -z ${CONDA_PREFIX:-} || $(command -v c++) != "$CONDA_PREFIX"/bin/* ]] || return 0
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

# install_from_conda_forge FOLDER PACKAGE...
install_from_conda_forge() {
  local tool folder=$1
  shift
  for tool in micromamba mamba conda; do
    command -v "$tool" >/dev/null || continue
    echo "Installing $* in $folder"
    "$tool" create --yes --quiet --prefix "$PWD/$folder" --override-channels --channel conda-forge "$@"
    return
  done
  echo "Cannot install $*, which needs micromamba, mamba or conda." >&2
  return 1
}

# Provides LASzip, for LAZ files: the distribution's, or else conda-forge's in build-laszip.
install_laszip() {
  [[ ! -e ${CONDA_PREFIX:-/usr}/include/laszip && ! -e build-laszip/include/laszip ]] || return 0
  if [[ $(apt-cache policy liblaszip-dev 2>/dev/null) == *Candidate:\ [0-9]* ]]; then
    install_packages liblaszip-dev
    return
  fi
  install_from_conda_forge build-laszip laszip ||
    echo "Building without LAZ. docs/installing.md says how to get LASzip." >&2
}

# Provides PDAL and WhiteboxTools: those on the PATH, or else conda-forge's in build-peers.
install_peers() {
  if ! command -v pdal || ! command -v whitebox_tools; then
    [[ -d build-peers ]] || install_from_conda_forge build-peers pdal whitebox_tools
    PATH=$PATH:$PWD/build-peers/bin
  fi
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
