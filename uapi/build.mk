# SPDX-License-Identifier: GPL-2.0
# The generated files are committed, so a build needs no generator.

.PHONY: uapi lint-uapi

uapi:
	tools/gen-uapi

lint-uapi:
	tools/gen-uapi --check

LINT_TARGETS += lint-uapi
