#!/bin/bash
# SPDX-License-Identifier: MIT
# Runs in the guest. A request is a script; the reply is its output, then its status.
# Each of the three ends in a NUL. Booting counts as the first request.
udevadm settle
exec <>/dev/virtio-ports/agent >&0
printf '\0%d\0' 0
while IFS= read -rd '' script; do
	output=$(bash -ec "$script" </dev/null 2>&1)
	printf '%s\0%d\0' "$output" $?
done
