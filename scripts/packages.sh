# shellcheck shell=bash
# Sourced by the other scripts: the Debian 12 packages that each job needs.

# Installs those of the named packages that are missing.
install_missing() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so nothing is installed. It needs the equivalents of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    if [[ $(dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing with ${as_root[*]}${as_root[*]:+ }apt-get: ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# Each of these also takes further packages to install in the same go.
install_for_build() {
  # pip fetches the OR-Tools wheel when CMake configures, and npm the libraries of the planning board's page.
  local node=()
  # A Node.js from elsewhere brings its own npm, and conflicts with Debian's.
  command -v npm >/dev/null || node=(nodejs npm)
  install_missing g++ cmake ninja-build patchelf python3 python3-pip ca-certificates "${node[@]}" \
    libcli11-dev libfmt-dev libhwy-dev libprotozero-dev libyaml-dev nlohmann-json3-dev \
    libcpp-httplib-dev pkgconf libexpat1-dev libuchardet-dev libxlsxwriter-dev libzip-dev "$@"
}

install_for_tests() { install_for_build libgtest-dev libgmock-dev python3-jsonschema python3-yaml "$@"; }

# Brings the virtual environment $1 in line with the requirements file $2.
make_venv() {
  cmp -s "$2" "$1/requirements.txt" && return
  echo "Installing $2 into $1"
  python3 -m venv --clear "$1"
  "$1/bin/pip" install --quiet --disable-pip-version-check --requirement "$2"
  cp "$2" "$1/requirements.txt"
}
