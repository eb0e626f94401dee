# shellcheck shell=bash
# Prepares a Debian machine for bin/demo, bin/test and lab/scenario. Sourced, not run.

PATH=$PATH:/usr/sbin:/sbin
# shellcheck disable=SC2034
LAB_JVM_FLAGS=(--enable-native-access=ALL-UNNAMED -XX:TieredStopAtLevel=1 -XX:+UseSerialGC)

fail() {
  echo "$(basename "$0"): $*" >&2
  exit 1
}

as_root() {
  if [ "$(id -u)" = 0 ]; then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    fail "this needs root, and there is no sudo: $*"
  fi
}

# Takes pairs of package:program, and installs the packages whose program is absent.
install_missing() {
  local pair missing=()
  for pair in "$@"; do
    command -v "${pair#*:}" >/dev/null || missing+=("${pair%%:*}")
  done
  [ ${#missing[@]} = 0 ] || apt_install "${missing[@]}"
}

# The lab runs its own FRR, GoBGP and Prometheus, so the packages must not start theirs. A policy-rc.d that answers 101
# is Debian's way to say so; one that is already there is the administrator's, and stays.
apt_install() {
  command -v apt-get >/dev/null || fail "install these with your package manager, then run again: $*"
  echo "Installing $*"
  # shellcheck disable=SC2016
  as_root env DEBIAN_FRONTEND=noninteractive bash -ec '
    policy=/usr/sbin/policy-rc.d
    if [ ! -e $policy ]; then
      trap "rm -f $policy" EXIT
      printf "#!/bin/sh\nexit 101\n" >$policy
      chmod +x $policy
    fi
    apt-get -qq update
    apt-get -qq install -y --no-install-recommends "$@" >/dev/null
    for package; do
      case $package in
        frr | gobgpd | prometheus) systemctl disable "$package" >/dev/null 2>&1 || true ;;
      esac
    done' apt "$@"
}

find_jdk() {
  local home on_path
  on_path=$(readlink -f "$(command -v javac)" 2>/dev/null || true)
  for home in "${JAVA_HOME:-}" "${on_path%/bin/javac}" /usr/lib/jvm/* /opt/* /opt/java/* \
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/*; do
    if [ -x "$home/bin/javac" ] && grep -qs '^JAVA_VERSION="25[."]' "$home/release"; then
      export JAVA_HOME=$home
      return 0
    fi
  done
  return 1
}

# Exports JAVA_HOME, after installing JDK 25 if the machine's package sources have one.
use_jdk() {
  local package
  find_jdk && return
  if command -v apt-get >/dev/null; then
    as_root apt-get -qq update
    for package in openjdk-25-jdk-headless temurin-25-jdk; do
      if apt-get -s install "$package" >/dev/null 2>&1; then
        apt_install "$package"
        find_jdk && return
      fi
    done
  fi
  fail "no JDK 25 found, and the package sources have none (Debian 12 stops at 17).
Get Temurin 25 from https://adoptium.net, unpack it in /usr/lib/jvm or set JAVA_HOME, and run again."
}
