# Builds what 'scripts/test kernel' boots, in .venvs/kernel. Sourced after install.sh.
# Debian 13's packages are only unpacked. Debian 12's QEMU has no SPI controller for the Pi.

KERNEL_HOME=$VENVS/kernel
GUEST_LIBRARIES=opt/pixelbridge/lib/python3.13/site-packages

# fetch_debian_13 NAME ARCHITECTURE PACKAGE... downloads them, with all that they need, and sets DEBS.
fetch_debian_13() {
  local folder=$KERNEL_HOME/downloads-$1 architecture=$2 packages
  packages=$(IFS=,; echo "${*:3}")
  DEBS=$folder/var/cache/apt/archives
  grep -qsxF "$packages" "$folder/fetched" && return
  need_debootstrap
  say "Downloading Debian 13's packages for $architecture into .venvs/kernel: ${*:3}"
  as_root rm -rf --one-file-system "$folder"
  as_root debootstrap --download-only --arch="$architecture" --variant=minbase --include="$packages" \
    trixie "$folder" "$(debian_mirror)" /usr/share/debootstrap/scripts/sid >"$VENVS/debootstrap.log" ||
    fail "debootstrap failed: see .venvs/debootstrap.log."
  as_root chown -R "$(id -u):$(id -g)" "$folder"
  echo "$packages" >"$folder/fetched"
}

# unpack_debs FOLDER FILE...
unpack_debs() {
  local package
  mkdir -p "$1"
  for package in "${@:2}"; do
    dpkg-deb --fsys-tarfile "$package" |
      tar -x --keep-directory-symlink -C "$1" --exclude=./usr/share/{doc,info,locale,man}
  done
}

unpack_emulator() {
  fetch_debian_13 host "$(dpkg --print-architecture)" qemu-system-arm python3.13
  unpack_debs "$KERNEL_HOME/host" "$DEBS"/*.deb
}

# unpack_guest ROOT also leaves the kernel and the board's device tree in KERNEL_HOME.
unpack_guest() {
  local root=$1 linux=$1.linux package
  fetch_debian_13 guest arm64 linux-image-arm64 systemd python3 libpython3.13-dev \
    mosquitto mosquitto-clients
  unpack_debs "$root" "$DEBS"/base-files_*.deb
  for package in "$DEBS"/*.deb; do
    [[ $package == */linux-image-* ]] || unpack_debs "$root" "$package"
  done
  mkdir "$linux"
  dpkg-deb --fsys-tarfile "$DEBS"/linux-image-[0-9]*.deb | tar -x -C "$linux" --wildcards \
    --transform 's|.*/||' './boot/vmlinuz-*' '*/bcm2837-rpi-3-b.dtb' '*/spi-bcm2835.ko.xz'
  mv "$linux"/vmlinuz-* "$KERNEL_HOME/vmlinuz"
  mv "$linux"/*.dtb "$KERNEL_HOME/board.dtb"
  xz --decompress --stdout "$linux/spi-bcm2835.ko.xz" >"$root/usr/lib/spi-bcm2835.ko"
  cp "$root/usr/share/base-passwd/passwd.master" "$root/etc/passwd"
  cp "$root/usr/share/base-passwd/group.master" "$root/etc/group"
}

# spidev has no wheel, and Debian's is older than the bridge allows.
install_guest_libraries() {
  local root=$1 compiler="aarch64-linux-gnu-gcc --sysroot=$1"
  local install=(
    "$UV" pip install --quiet --python "$VENVS/bridge" --target "$root/$GUEST_LIBRARIES"
    --constraints requirements/bridge.txt --link-mode copy
  )
  "${install[@]}" --python-version 3.13 --python-platform aarch64-manylinux_2_28 \
    --only-binary :all: -r pyproject.toml gpiod
  # Without the cache, since uv would keep this build as one for this computer.
  CC="$compiler -I$root/usr/include/python3.13" LDSHARED="$compiler -shared" CFLAGS=-O2 \
    SETUPTOOLS_EXT_SUFFIX=.so "${install[@]}" --no-cache --no-binary spidev spidev
}

# The guest holds its files in memory, and starts only the units that a test asks for.
trim_guest() {
  rm -rf "$1"/usr/{include,share/{perl*,zoneinfo},lib/{linux,udev,python3.13/{config-*,test}}} \
    "$1"/usr/lib/aarch64-linux-gnu/{*.a,gconv,perl*,libpython*,libapt*} \
    "$1"/usr/lib/systemd/{system/*.target.wants,system-generators}
  find "$1/$GUEST_LIBRARIES/numpy" -name tests -prune -exec rm -rf {} +
}

need_emulated_pi() {
  local root=$KERNEL_HOME/guest recipe
  need_commands gcc cpio fdtoverlay:device-tree-compiler
  need_bridge
  need_uv
  recipe=$(cat "${BASH_SOURCE[0]}" pyproject.toml requirements/bridge.txt | sha256sum)
  grep -qsxF "$recipe" "$KERNEL_HOME/built" && return
  need_commands aarch64-linux-gnu-gcc:gcc-aarch64-linux-gnu xz:xz-utils
  say "Building an emulated Raspberry Pi in .venvs/kernel"
  rm -rf "$KERNEL_HOME"/{built,host,guest*}
  mkdir -p "$KERNEL_HOME"
  unpack_emulator
  unpack_guest "$root"
  install_guest_libraries "$root"
  trim_guest "$root"
  # The guest would take minutes over this.
  scripts/lib/debian-13 python3.13 -m compileall -q "$root"/{usr/lib/python3.13,"$GUEST_LIBRARIES"}
  (cd "$root" && find . | cpio --create --format=newc --owner=0:0 --quiet) >"$KERNEL_HOME/guest.cpio"
  echo "$recipe" >"$KERNEL_HOME/built"
}
