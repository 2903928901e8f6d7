# shellcheck shell=bash
# What .ci/run needs beyond Go and Node.js. Each function does nothing where its tool is already there.

linter_version=2.15.0
mysql_version=8.4
# Outside the checkout, so that the next run finds it.
mysql_bin=${XDG_CACHE_HOME:-$HOME/.cache}/plangraph/mysql-$mysql_version/bin

has() { command -v "$1" >/dev/null; }
as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

# A developer's machine may lack something. With CI=true, every check must run. .ci/run repeats the log at its end.
skip() {
  if [[ ${CI:-} == true ]]; then
    echo "Cannot run $1." >&2
    exit 1
  fi
  echo "Skipped: $1." | tee -a "${SKIPPED_LOG:-/dev/null}"
}

apt_install() {
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@"
}

has_linter() { [[ $(golangci-lint version --short 2>/dev/null) == "$linter_version" ]]; }

need_linter() {
  has_linter && return
  local bin
  bin=$(go env GOPATH)/bin
  PATH=$bin:$PATH
  has_linter || GOBIN=$bin go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$linter_version"
}

need_chromium() {
  [[ -n ${CHROMIUM:-} ]] || has chromium || apt_install chromium
  [[ -n $(fc-list :lang=ar 2>/dev/null) ]] || apt_install fontconfig fonts-noto-core
}

# Debian starts a server when it is installed, unless this script forbids it. The tests start their own, on free ports.
apt_install_stopped() (
  policy=/usr/sbin/policy-rc.d
  if [[ ! -e $policy ]]; then
    trap 'as_root rm -f "$policy"' EXIT
    printf '#!/bin/sh\nexit 101\n' | as_root tee "$policy" >/dev/null
    as_root chmod +x "$policy"
  fi
  apt_install "$@"
)

need_mariadb() { [[ -x /usr/sbin/mariadbd ]] || apt_install_stopped mariadb-server; }

need_cluster() {
  local PATH=$PATH:/usr/sbin missing=()
  has mariadbd && [[ -e /usr/lib/galera/libgalera_smm.so ]] || missing+=(mariadb-server galera-4)
  has rsync && has ss || missing+=(rsync iproute2) # Galera copies a node's data with them.
  has haproxy || missing+=(haproxy)
  has nginx || missing+=(nginx)
  has systemd-analyze || missing+=(systemd)
  ((${#missing[@]} == 0)) || apt_install_stopped "${missing[@]}"
}

need_package_tools() {
  has curl && has jq && has systemd-analyze || apt_install_stopped curl jq systemd
}

# Fails if MySQL is missing and there is no micromamba to install it. Debian has only MariaDB.
need_mysql() {
  [[ -x $mysql_bin/mysqld && -x $mysql_bin/mysqldump ]] && return
  has micromamba || return
  micromamba create --quiet --yes --prefix "${mysql_bin%/bin}" --override-channels --channel conda-forge \
    "mysql-server=$mysql_version" "mysql-client=$mysql_version" || exit
}
